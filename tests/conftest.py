import matplotlib as mpl

# Its first import writes a table into its own folder. Do that before the workers start, or one may read half of it.
import pygiftparser.parser  # noqa: F401

mpl.use("agg")  # on a desktop, plt.show() would open a window and wait for it to be closed
