"""All kinds of [loading]."""

from typing import Annotated

from pydantic import Field

from weldtoe.loadings.histogram import HistogramSection
from weldtoe.loadings.history import HistorySection
from weldtoe.loadings.spectral import SpectralSection
from weldtoe.loadings.weibull import WeibullSection

AnyLoading = Annotated[
    WeibullSection | SpectralSection | HistorySection | HistogramSection,
    Field(discriminator="kind"),
]
