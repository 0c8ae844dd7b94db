from scenpick.cli.delivery import Delivery, Done, deliver
from scenpick.jobs.mean_reversion import MeanReversionSettings, mean_reversion


def command(settings: MeanReversionSettings, to: Delivery) -> None:
    """Find the generator's mean reversion point and starting volatility."""
    deliver(to, lambda: Done({"mean-reversion": mean_reversion(settings)}), [settings])
