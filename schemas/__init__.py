"""What the data is: the details tables, the inventory's fields, the policy and the result tables."""

from schemas.policy import Policy
from schemas.vehicles import Vehicle

__all__ = ["Policy", "Vehicle"]
