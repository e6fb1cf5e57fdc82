import matplotlib as mpl

mpl.use("agg")  # on a desktop, plt.show() would open a window and wait for it to be closed
