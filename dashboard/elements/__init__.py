"""A plot's numbers as HoloViews elements: `layers` for the page, `composable` for notebooks."""
