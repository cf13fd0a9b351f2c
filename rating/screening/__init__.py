"""Which bridges are in scope, and the inputs that each check runs on."""
