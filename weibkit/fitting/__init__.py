"""Estimation: from life data to a distribution, with bounds and checks of fit."""
