"""What a module's inventory means: bindings, conversions and roles. No I/O."""
