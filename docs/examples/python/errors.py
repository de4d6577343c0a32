from run_tetkit import TetkitError, tetkit

try:
    tetkit("mesh", "pipe.stl", "--patch", "lid=z>50", "-o", "pipe.vtu")
except TetkitError as error:
    print(error.code)
    print(error)
