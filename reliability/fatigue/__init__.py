"""Damage, its uncertainty, the PoF and the tailored FAT class."""

from weldtoe.reliability.fatigue.damage import miner_damage
from weldtoe.reliability.fatigue.tailored import tailored_fat

__all__ = ["miner_damage", "tailored_fat"]
