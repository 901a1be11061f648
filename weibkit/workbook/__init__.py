"""The teaching machinery: printed tables and their verdicts, explorers, exercises and the chapters."""
