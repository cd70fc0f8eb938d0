"""The sizes past which input is refused."""

MAX_PARTIES = 1_000
MAX_SEATS = 100_000
MAX_FILE_BYTES = 50_000_000
MAX_DIGITS = 18

# Total votes times total weight, in whole units, that 64-bit engines take.
MAX_PRODUCT = 10**18

# Many unlike denominators would otherwise scale to integers of millions of digits.
MAX_COMMON_DENOMINATOR_DIGITS = 120
