"""Long-term distributions of stress ranges."""
