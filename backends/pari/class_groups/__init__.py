"""Class groups, unit groups and ideal classes of orders, on PARI's number fields."""
