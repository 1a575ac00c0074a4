"""Sets the figures that a question supposes beside a sheet's criteria."""
