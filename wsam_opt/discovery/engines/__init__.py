"""The ways of searching one part of a range: enumeration, and CP-SAT over unknown numbers.

Of ``discovery``, it imports the claims and the ranges.
"""
