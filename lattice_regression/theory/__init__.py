"""The paper's conditions and the information limits, as plain numbers in and out."""
