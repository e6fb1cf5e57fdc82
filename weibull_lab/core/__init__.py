"""The statistics, each stated as its formula. A good order in which to read them:

data/       life_data, ranks            what was seen, and where it goes on probability paper
models/     weibull, likelihood         the model, and how probable it makes the data
fitting/    regression, mle             the line on the paper, and the likelihood's peak
bounds/     conditional, cases          the default bounds; `confidence` also picks from the named ones
testing/    goodness, nested_models     tests of fit, and of one model within another
field/      modes, stress, forecast     several modes, groups or stresses, and what comes next

The searches and simulations that make these fast are in engine/. They change no formula.
"""
