"""What PyVista loads through its entry points: `mesh.weldtoe`, and readers for `pv.read`."""
