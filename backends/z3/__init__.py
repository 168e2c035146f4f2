"""Z3, which decides sign conditions. It is a capability, and no backend of its own."""
