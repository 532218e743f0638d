"""Fit the constants of `hill`, and score the terrain models on the field trials.

ISOTACH_TEST_DATA=... python tests/skill/fit_terrain.py
"""

import csv
from dataclasses import astuple

import numpy as np
from cases import data_folder
from scipy.optimize import least_squares

from isotach.core.errors import no_progress
from isotach.core.readers.dem import read_dem
from isotach.core.terrain.domain import make_domain
from isotach.core.terrain.models import MODELS
from isotach.core.terrain.models.hill import Constants
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.terrain.stations import Sites
from isotach.core.terrain.studies import leave_one_out
from isotach.core.units import wind_direction, wind_vector

HILLTOP = 5
LEAST_RUGGED = 0.27  # left free, the fit buys a small gain elsewhere by taking much wind off the Butte's summit


class Trial:
    def __init__(self, terrain, table, **settings):
        with (data_folder() / "field-trials" / table).open() as file:
            rows = list(csv.DictReader(file))
        self.columns = {key: np.array([float(row[key]) for row in rows]) for key in rows[0] if key != "name"}
        self.domain, self.settings = make_domain(read_dem(data_folder() / terrain)), TerrainSettings(**settings)
        self.speeds = self.columns.get("speed_ms", (1 + self.columns.get("speed_up", 0)) * self.settings.speed)
        self.solutions = {}

    def winds(self, model, constants=None):
        if model not in self.solutions:
            self.solutions[model] = MODELS[model].solve(self.domain, self.settings, no_progress)
        self.solutions[model].constants = constants or Constants()
        return self.solutions[model].wind(self.settings).field.sample(self.columns["lat"], self.columns["lon"])

    def from_other_stations(self, model):
        self.winds(model)
        x, y = self.domain.grid.to_xy(self.columns["lat"], self.columns["lon"])
        sites = Sites(np.arange(len(x)), x + 1j * y, wind_vector(self.speeds, self.columns["direction_deg"]))
        return leave_one_out(self.domain, self.solutions[model], self.settings, sites, MODELS[model].at_night)

    def errors(self, speeds, directions):
        turned = np.abs((directions - self.columns["direction_deg"] + 180) % 360 - 180)
        return f"{np.sqrt(np.mean((speeds - self.speeds) ** 2)):.2f} m/s, {turned.mean():.0f}°"

    def score(self, winds):
        if "speed_up" not in self.columns:
            return self.errors(np.abs(winds), wind_direction(winds))
        speed_up = np.abs(winds) / self.settings.speed - 1
        return f"RMSE {np.sqrt(np.mean((speed_up - self.columns['speed_up']) ** 2)):.2f}, top {speed_up[HILLTOP]:.2f}"


def fit(trials, used):
    def misfit(values):
        errors = [
            np.abs(each.winds("hill", Constants(*values.tolist()))) / each.settings.speed
            - each.speeds / each.settings.speed
            for each in trials
        ]
        errors[0] *= np.sqrt(len(errors[1]) / len(errors[0])) * 0.24 / 0.15  # each hill counts alike against its target
        return np.concatenate(errors)[used]

    return Constants(
        *least_squares(
            misfit,
            astuple(Constants()),
            bounds=([0.5, LEAST_RUGGED, 0, 0.3], [3, 2, 0.2, 2]),
            diff_step=1e-2,
            ftol=1e-3,
        ).x.tolist()
    )


def main():
    askervein = Trial("field-trials/askervein_10m_osgb.tif", "askervein_line_a.csv", speed=8.9, direction=210)
    butte = Trial("terrain/big_butte.tif", "butte_southwesterly.csv", speed=8, direction=219, height=3, roughness=0.01)
    night = Trial("terrain/big_butte.tif", "butte_night.csv", speed=0, height=3, roughness=0.01)
    trials, sizes = (askervein, butte), (len(askervein.speeds), len(butte.speeds))
    rows = np.arange(sum(sizes))
    print("Fitted to both hills:", fit(trials, rows >= 0))
    for model in ("hill", "mass3d", "mass2d"):
        print(f"{model}: Askervein {askervein.score(askervein.winds(model))}; Butte {butte.score(butte.winds(model))}")
    left_out = [
        np.concatenate([each.winds("hill", constants) for each in trials])[row]
        for row in rows
        for constants in [fit(trials, rows != row)]
    ]
    print(
        "hill, each mast left out of its own fit:",
        *(each.score(winds) for each, winds in zip(trials, np.split(np.array(left_out), sizes[:1]), strict=True)),
    )
    print(
        "hill on the Butte, fitted to Askervein alone:", butte.score(butte.winds("hill", fit(trials, rows < sizes[0])))
    )
    print(
        "hill on Askervein, fitted to the Butte alone:",
        askervein.score(askervein.winds("hill", fit(trials, rows >= sizes[0]))),
    )
    for model in ("drainage", "potential"):
        print(f"{model}: Butte by night {night.score(night.winds(model))}")
    for model, trial in (("hill", butte), ("drainage", night)):
        print(f"{model}, driven by the other stations: {trial.score(trial.from_other_stations(model))}")
    for name, trial in (("south-westerly", butte), ("night", night)):
        print(
            f"WindNinja, {name}:",
            trial.errors(trial.columns["windninja_speed_ms"], trial.columns["windninja_direction_deg"]),
        )


if __name__ == "__main__":
    main()
