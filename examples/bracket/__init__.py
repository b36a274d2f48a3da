"""One bracket toe, modelled with shells, with hexahedra and with tetrahedra."""
