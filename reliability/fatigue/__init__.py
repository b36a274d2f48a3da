"""Damage, its uncertainty, the PoF and the tailored FAT class."""
