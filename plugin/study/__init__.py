"""The study: what to assess, and how."""
