"""Surface cracks at weld toes."""
