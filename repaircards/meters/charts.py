from django.utils import timezone
from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num

from cmms.web.charts import PLAIN_NUMBERS, RED, Chart, chart
from directories.models import Equipment
from repaircards.meters.models import Meter, Reading, unit_of

READINGS_SHOWN = 100


def readings_chart(equipment: Equipment, meter: Meter | None) -> Chart | None:
    readings = list(
        Reading.objects.filter(equipment=equipment, meter=meter, disregarded=False)[:READINGS_SHOWN]
    )
    if len(readings) < 2:
        return None

    def draw(axes: Axes) -> None:
        times = date2num([timezone.make_naive(reading.read_at) for reading in readings])
        axes.plot(times, [reading.value for reading in readings], marker=".")
        limits = (
            [each for each in (meter.lower_limit, meter.upper_limit) if each is not None] if meter else []
        )
        for index, limit in enumerate(limits):
            axes.axhline(limit, color=RED, linestyle="--", label=None if index else _("Limit"))
        axes.xaxis.set_major_locator(locator := AutoDateLocator(maxticks=8))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
        axes.yaxis.set_major_formatter(PLAIN_NUMBERS)
        axes.set_ylabel(unit_of(equipment, meter))

    ends = {"first": readings[-1].value_text, "last": readings[0].value_text}
    return chart(draw, _("The latest readings, from %(first)s to %(last)s.") % ends, (7, 3))
