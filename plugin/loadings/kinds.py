"""All kinds of [loading]."""

from weldtoe.loadings.weibull import WeibullSection

AnyLoading = WeibullSection
