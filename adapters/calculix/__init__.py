"""CalculiX results (.frd) and input decks (.inp)."""
