"""Fit the constants of `best`, and score every method. It takes a few minutes.

    ISOTACH_TEST_DATA=... python tests/skill/fit_best.py [--write] [FILE ...]

Each case is scored with constants fitted to the others. `--write` saves those fitted to all to assets/best.json.
Further files are scored, and never fitted to.
"""

import json
import sys
from dataclasses import asdict, fields, replace
from pathlib import Path

import numpy as np
from cases import FITTED, HURRICANE, NEVER_FITTED, weather_of
from scipy.optimize import least_squares, minimize

from isotach.assets import ASSETS
from isotach.core.readers.charts import read_chart
from isotach.core.synoptic import slab
from isotach.core.synoptic.methods import METHODS
from isotach.core.synoptic.methods.best import conditions
from isotach.core.synoptic.verification import against_model, in_region, pooled
from isotach.core.synoptic.weather import Weather

FREE = [each.name for each in fields(slab.Constants) if each.name not in ("lower", "upper")]
GALE_WEIGHT = 1.0  # plain least squares would shave the peaks that warnings are about
# Region, latitudes, points drawn from each case, and their weight.
STRATA = {
    "open sea": ("open-sea", (30, 68), 2000, 1.0),
    "all sea": ("sea", (15, 75), 500, 0.6),
    "tropics": ("sea", (0, 20), 500, 0.6),
    "land": ("land", (0, 70), 500, 0.6),
}
OPTIONAL = ("broad_rate", "air_sea", "temperature_gradient", "temperature_excess")


def steps(weather):
    return np.unique(np.linspace(0, len(weather.chart.times) - 1, 12).round().astype(int)).tolist()


def gather(weather):
    """For each stratum, a table of the conditions and the true wind, mirrored into the north."""
    grid, tables = weather.chart.grid, {name: [] for name in STRATA}
    masks = {name: in_region(*grid.lat_lon, weather.chart.land, *stratum[:2]) for name, stratum in STRATA.items()}
    for index in steps(weather):
        with np.errstate(invalid="ignore"):
            columns = dict(vars(conditions(weather.state(index))))
        truth = weather.winds("model")[index].vector
        columns["truth"] = np.where(grid.lat < 0, np.conj(truth), truth)
        known = np.isfinite(
            truth + columns["force"] + columns["broad_force"] + columns["broad_strain"] + columns["tightness"]
        )
        for name, mask in masks.items():
            tables[name].append(
                {
                    key: np.broadcast_to(values, grid.shape)[mask & known] * np.float64(1)
                    for key, values in columns.items()
                }
            )
    return {name: joined(parts) for name, parts in tables.items()}


def joined(tables):
    return {key: np.concatenate([table[key] for table in tables]) for key in tables[0]}


def bare(table):
    """As from a single chart of pressure alone."""
    return table | {key: table[key] * np.nan for key in OPTIONAL}


def training(strata, random):
    parts = []
    for name, table in strata.items():
        _, _, count, weight = STRATA[name]
        rows = random.permutation(len(table["lat"]))[:count]
        drawn = {key: values[rows] for key, values in table.items()} | {"weight": np.full(len(rows), weight)}
        stripped = np.arange(len(rows)) % 4 == 0
        parts.append(drawn | {key: np.where(stripped, np.nan, drawn[key]) for key in OPTIONAL})
    return joined(parts)


def solve(table, constants):
    with np.errstate(invalid="ignore"):
        return slab.solve_slab(
            slab.Conditions(**{each.name: table[each.name] for each in fields(slab.Conditions)}), constants
        )


def fit(table, start):
    truth = np.abs(table["truth"])
    weight = table["weight"] * (1 + GALE_WEIGHT * np.clip((truth - 14) / 4, 0, 1)) * np.minimum(22 / (truth + 1e-9), 1)

    def with_values(values):
        return replace(start, **dict(zip(FREE, map(float, values), strict=True)))

    def misfit(values):
        wind = solve(table, with_values(values)).wind
        sideways = 2 * np.sin(np.angle(wind * np.conj(table["truth"])) / 2) * np.minimum(truth, 12)
        return np.concatenate([weight * (np.abs(wind) - truth), 0.3 * table["weight"] * sideways])

    lowest = [0 if "drag" in name or name == "tight_turning" else -np.inf for name in FREE]
    found = least_squares(
        misfit, [getattr(start, name) for name in FREE], bounds=(lowest, np.inf), x_scale="jac", ftol=1e-4
    )
    constants = with_values(found.x)
    result = solve(table, constants)
    terms, error = np.array(result.spread_terms).T, truth - np.abs(result.wind)
    return replace(constants, lower=quantile(terms, error, 0.1), upper=quantile(terms, error, 0.9))


def quantile(terms, error, share):
    def loss(weights):
        miss = error - terms @ weights
        return np.mean(miss * (share - (miss < 0))), -terms.T @ (share - (miss < 0)) / len(miss)

    return tuple(minimize(loss, np.zeros(terms.shape[1]), jac=True, method="BFGS").x.tolist())


def pairs(table, constants):
    result = solve(table, constants)
    return result.wind, table["truth"], np.abs(table["truth"]), *slab.likely_range(result, constants)


def row(title, cases):
    """Errors are means over the cases; gales are counted over all their points together."""
    each, together = [pooled([case]).scores() for case in cases if len(case[0])], pooled(cases).scores()
    rmse, bias, turn, inside = (
        np.mean([one[key] for one in each]) for key in ("rmse_ms", "bias_ms", "direction_error_deg", "share_in_range")
    )
    cells = (
        f"{rmse:.2f} | {bias:+.2f} | {turn:.1f} | {together['gale_csi']:.2f} | "
        f"{together['gale_bias_ms']:+.2f} | {inside:.0%}"
    )
    print(f"| {title} | {cells.replace('+nan', '').replace('nan%', '').replace('nan', '')} |", flush=True)


def scored(weather, method):
    found = against_model(weather, method, indices=steps(weather))
    return found.wind, found.reference, found.reference_speed, found.lower, found.upper


def main():
    weathers = {name: weather_of(pattern) for name, pattern in (FITTED | HURRICANE | NEVER_FITTED).items()}
    further = [*(Path(word) for word in sys.argv[1:] if word != "--write"), ASSETS / "demo/storm_january_1996.nc"]
    weathers |= {path.name: Weather(read_chart(path)) for path in further}
    unseen = [name for name in weathers if name not in FITTED | HURRICANE]
    tables = {name: gather(weather) for name, weather in weathers.items()}
    random = np.random.default_rng(0)
    drawn = {name: training(tables[name], random) for name in FITTED | HURRICANE}
    constants = fit(joined(list(drawn.values())), slab.Constants())
    if "--write" in sys.argv:
        rounded = {name: np.round(value, 4).tolist() for name, value in asdict(constants).items()}
        slab.CONSTANTS_FILE.write_text(json.dumps(rounded, indent=1) + "\n")
    without = {
        name: fit(joined([table for other, table in drawn.items() if other != name]), constants) for name in FITTED
    }

    print(
        "| Method | RMSE, m/s | Bias, m/s | Direction, ° | Gale CSI | Bias in gales, m/s | In range |\n"
        + "|---" * 7
        + "|"
    )
    row("`best`", [pairs(tables[name]["open sea"], without[name]) for name in FITTED])
    row(
        "`best`, one chart of pressure alone", [pairs(bare(tables[name]["open sea"]), without[name]) for name in FITTED]
    )
    for method in (name for name in METHODS if name not in ("best", "model")):
        row(f"`{method}`", [scored(weathers[name], method) for name in FITTED])
    for stratum in ("all sea", "tropics", "land"):
        row(f"`best`, {stratum}", [pairs(tables[name][stratum], without[name]) for name in FITTED])
    row("`best`, Katrina, in the fit", [pairs(tables["WRF Katrina"]["all sea"], constants)])
    row("`best`, cases never fitted to", [pairs(tables[name]["open sea"], constants) for name in unseen])
    row("`thumb`, the same cases", [scored(weathers[name], "thumb") for name in unseen])
    print("\n| Case | RMSE of `thumb` | RMSE of `best` | In range |\n|---|---|---|---|")
    for name in [*FITTED, *unseen]:
        thumb = against_model(weathers[name], "thumb", indices=steps(weathers[name])).scores()
        best = pooled([pairs(tables[name]["open sea"], without.get(name, constants))]).scores()
        print(f"| {name} | {thumb['rmse_ms']:.2f} | {best['rmse_ms']:.2f} | {best['share_in_range']:.0%} |")


if __name__ == "__main__":
    main()
