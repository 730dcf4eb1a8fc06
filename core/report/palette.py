"""Okabe and Ito's colours, which readers with any common colour blindness can tell apart. Maps and plots share them."""

BLUE = "#0072b2"
SKY = "#56b4e9"
GREEN = "#009e73"
ORANGE = "#e69f00"
VERMILION = "#d55e00"
PURPLE = "#cc79a7"
BLACK = "#000000"
GREY = "#7f7f7f"
PALE = "#c4c4c4"
WHITE = "#ffffff"
SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK)
