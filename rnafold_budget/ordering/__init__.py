"""Order purchases and sales so that they need the least capital."""
