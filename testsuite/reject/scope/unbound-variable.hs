total numbers = sum nubmers + lenght numbers
