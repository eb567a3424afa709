"""The Peak hour tab of Capacity: the demand that can be scheduled if all is known in advance."""
