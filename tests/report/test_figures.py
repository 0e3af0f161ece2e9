import re
from math import log2

import matplotlib
import numpy as np
import pytest
from matplotlib.contour import ContourSet

from lattice_regression.errors import InputError
from lattice_regression.report.build import build_report, check_plot
from lattice_regression.report.dataset import read_run
from lattice_regression.report.figures.drawing import figures_of
from lattice_regression.report.figures.maps import winners
from lattice_regression.report.figures.scale import ticks_between
from lattice_regression.report.figures.style import RC, look_of
from lattice_regression.report.labels import number_in
from lattice_regression.report.plot import plots_of
from lattice_regression.report.tabulation import section_table
from lattice_regression.solvers.registry import SOLVER_NAMES
from lattice_regression.store.intervals import wilson
from tests.report.stores import always, rename_solver, stored

ONE_SUM = "solver=elo design=uniform_int signal=positive R=100 p=30 n=1"
NOISY = "solver=lbr n=10 p=30 R=50 N=200"


@pytest.fixture(autouse=True)
def _style():
    with matplotlib.rc_context(RC):
        yield


def figure_of(run, **overrides):
    (section,) = run.sections
    figure, _ = next(figures_of(section, plots_of(section, overrides)[0]))
    return figure


def legend_of(figure):
    return [text.get_text() for legend in figure.legends for text in legend.get_texts()]


def verticals(ax):
    lines = [line for line in ax.lines if list(line.get_ydata()) == [0, 1] and line.get_linewidth() == 1]
    return sorted(line.get_xdata()[0] for line in lines)


def marked(ax, solver):
    return [line for line in ax.lines if line.get_marker() == look_of(solver).marker]


def test_a_curve_has_its_rates_wilson_band_and_counting_limit(tmp_path):
    run = stored(tmp_path, f"{ONE_SUM} N=150,250,350 trials=10", lambda v, trial: trial < (int(v["N"]) - 150) / 25)
    figure = figure_of(run)
    (ax,) = figure.axes
    assert marked(ax, "elo")[0].get_xydata().tolist() == [[150, 0], [250, 0.4], [350, 0.8]]
    band = ax.collections[0].get_paths()[0].vertices
    assert sorted({y for x, y in band if x == 250}) == pytest.approx(wilson(4, 10))
    assert verticals(ax) == pytest.approx([190.8], abs=0.05)
    assert legend_of(figure) == ["ELO", "counting limit"]
    assert figure.get_suptitle().endswith("out of view: Theorem 2.1 at N = 2,003")


def test_a_bound_is_placed_on_an_axis_of_ones_own(tmp_path):
    run = stored(tmp_path, f"{ONE_SUM} +alpha=1,1.5,2,2.25,2.5,3 N=ceil(p**2/(2*alpha*n)) trials=1", always)
    assert verticals(figure_of(run).axes[0]) == pytest.approx([450 / 190.8], abs=0.01)


def test_noise_bounds_stand_at_their_reference_values(tmp_path):
    run = stored(tmp_path, f"{NOISY} sigma=2**-30,2**-20,2**-10 trials=1", always)
    figure = figure_of(run, bounds="limit,proposition_2_5,proposition_2_6,proposition_2_7")
    assert verticals(figure.axes[0]) == pytest.approx([-153.22, -16.93, -12.66, 10.36], abs=0.01)


def test_capacity_is_only_a_reference_for_other_noise(tmp_path):
    run = stored(tmp_path, f"{NOISY} noise=laplace sigma=2**-30,2**-20,2**-10 trials=1", always)
    legend = " ".join(legend_of(figure_of(run, bounds="limit,proposition_2_6")))
    assert "Gaussian reference" in legend
    assert "capacity" not in legend
    assert "2.6" not in legend


def test_tiny_noise_and_none_share_an_axis(tmp_path):
    run = stored(tmp_path, f"{NOISY} sigma=0,2**-4000,1e-400,2**-10 trials=1", always)
    (ax,) = figure_of(run).axes
    zero, others = (line.get_xdata() for line in marked(ax, "lbr"))
    assert others == pytest.approx([-4000, -400 * log2(10), -10])
    assert ax.get_xlim()[0] < zero[0] < -4000
    assert {label.get_text(): label.get_position()[0] for label in ax.get_xticklabels()}["σ = 0"] == zero[0]


def test_a_map_has_its_rates_and_the_capacity_line(tmp_path):
    command = "solver=lbr p=30 R=50 N=200 n=8,10,12 sigma=2**-20,2**-16,2**-12,2**-8 trials=1"
    run = stored(tmp_path, command, lambda values, trial: values["n"] == "12")
    ax = figure_of(run, x="n", y="sigma", bounds="limit").axes[0]
    assert ax.collections[0].get_array().tolist() == [[0, 0, 1]] * 4
    (contour,) = (artist for artist in ax.collections if isinstance(artist, ContourSet))
    line = contour.get_paths()[0].vertices
    assert -20 + 4 * np.interp(1, *line[line[:, 0].argsort()].T) == pytest.approx(-12.66, abs=0.02)


@pytest.mark.parametrize("axes", ["p=4,5 n=2", "p=4 n=1,2"])
def test_a_map_of_one_row_or_column_is_painted(tmp_path, axes):
    ax = figure_of(stored(tmp_path, f"solver=lbr {axes} trials=1", always), x="p", y="n").axes[0]
    corners = ax.collections[0].get_coordinates()
    assert (tuple(corners[0, :, 0][[0, -1]]), tuple(corners[:, 0, 1][[0, -1]])) == (ax.get_xlim(), ax.get_ylim())


@pytest.mark.parametrize("more", ["trials=1", "search.axis=N search.low=10 search.high=90 trials=13"])
def test_an_axis_of_expressions_has_a_panel_for_each(tmp_path, more):
    figure = figure_of(stored(tmp_path, f"solver=lbr p=4,8,12 n=p/4,p/2 {more}", always))
    assert [ax.get_title() for ax in figure.axes] == ["n = p/4", "n = p/2"]


def test_an_axis_that_moves_with_a_search_keeps_its_labels(tmp_path):
    command = f"{NOISY} told.sigma=sigma,4*sigma search.axis=sigma search.low=2**-40 search.high=1 trials=30"
    run = stored(tmp_path, command, lambda values, _: number_in(values["told.sigma"]) < 2**-20)
    figure = figure_of(run, bounds="limit")
    assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["sigma", "4*sigma"]
    assert "capacity line" in legend_of(figure)
    assert [row[1] for row in section_table(run.sections[0]).rows] == ["sigma", "4*sigma"]
    assert ",4*sigma," in (tmp_path / "thresholds.csv").read_text()


def test_an_axis_of_one_value_has_one_tick(tmp_path):
    (ax,) = figure_of(stored(tmp_path, "solver=lbr p=4 trials=1", always), x="sigma").axes
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0"]


def test_a_short_logarithmic_axis_has_ticks():
    assert len(ticks_between("log", log2(2.1), log2(3.2))) >= 2


@pytest.mark.parametrize(
    "overrides", [{}, {"x": "n"}, {"x": "N"}, {"y": "p"}, {"facet": "n,solver"}, {"metric": "winner"}, {"x": "solver"}]
)
def test_no_figure_pools_over_an_axis(tmp_path, overrides):
    command = "solver=lbr,lasso solver.reducer=fpylll,fast n=2,3 p=4,5 +a=1,2,3 N=20*a*n design=gaussian,laplace"
    (section,) = stored(tmp_path, f"{command} trials=1", always).sections
    (plot,) = plots_of(section, overrides)
    keys = [plot.x, plot.y, *plot.series, *plot.facets]
    assert len({tuple(point.values.get(key) for key in keys) for point in section.points}) == len(section.points)
    assert plot.x != "N" or "n" in plot.facets


@pytest.mark.parametrize(
    ("axes", "panels", "is_map"),
    [("p=5", 1, False), ("p=4,5", 1, False), ("p=4,5 n=1,2", 2, True), ("p=4,5 n=1,2 R=3,4", 4, True)],
)
def test_a_sweep_gets_a_figure_without_asking(tmp_path, axes, panels, is_map):
    figure = figure_of(stored(tmp_path, f"solver=lbr,lasso {axes} trials=1", always))
    assert len(figure.axes) == panels + is_map
    figure.draw_without_rendering()
    for legend in figure.legends:
        box = legend.get_window_extent()
        assert figure.bbox.x0 <= box.x0 < box.x1 <= figure.bbox.x1
        assert not any(box.overlaps(ax.get_tightbbox()) for ax in figure.axes)


@pytest.mark.parametrize("axes", ["p=4,5,6", "p=4,5,6 n=1,2", "search.axis=p search.low=4 search.high=6"])
def test_timeouts_crashes_and_inapplicable_cells_are_marked(tmp_path, axes):
    outcomes = {"4": "recovered", "5": "timeout", "6": "crashed"}
    figure = figure_of(stored(tmp_path, f"solver=lbr,elo {axes} trials=30", lambda values, _: outcomes[values["p"]]))
    assert {"some timed out", "some crashed"} <= set(legend_of(figure))
    assert {"x", "+"} <= {line.get_marker() for ax in figure.axes for line in ax.lines}
    assert "n/a" in [text.get_text() for ax in figure.axes for text in ax.texts]


def test_a_solver_without_the_option_is_a_flat_line(tmp_path):
    run = stored(tmp_path, "solver=lbr,lasso solver.truncation=20,30,40 trials=4", lambda _, trial: trial == 0)
    (ax,) = figure_of(run).axes
    assert [list(line.get_ydata()) for line in ax.lines if line.get_color() == look_of("lasso").colour] == [[0.25] * 2]


def test_thresholds_stand_against_the_limit(tmp_path):
    command = "solver=elo design=uniform_int signal=positive n=1 p=30,60 search.axis=N search.low=200 search.high=900"
    run = stored(tmp_path, f"{command} trials=60", lambda values, _: int(values["N"]) > 10 * int(values["p"]))
    (ax,) = figure_of(run, bounds="limit").axes
    assert [line.get_ydata()[0] for line in marked(ax, "elo")] == pytest.approx([300, 600], abs=8)
    assert ax.lines[-1].get_ydata() == pytest.approx([190.8, 389.6], abs=0.05)


@pytest.mark.parametrize(
    ("succeeds", "words", "end"), [(False, "fails down to here", -60), (True, "succeeds up to here", 0)]
)
def test_a_search_without_a_crossing_says_on_which_side_it_ended(tmp_path, succeeds, words, end):
    command = "solver=lbr p=4 search.axis=sigma search.low=2**-60 search.high=1 trials=30"
    figure = figure_of(stored(tmp_path, command, lambda *_: succeeds), bounds="[]")
    assert legend_of(figure) == ["LBR", words]
    assert list(figure.axes[0].lines[0].get_ydata()) == [end]


def test_run_times_get_their_exponent_from_uncapped_medians(tmp_path):
    def cubic(values, trial):
        p = int(values["p"])
        return {"outcome": "recovered", "seconds": 1e-6 * p**3} if p < 80 else {"outcome": "timeout", "seconds": 0.07}

    run = stored(tmp_path, "solver=lbr p=10,20,40,80 trials=3", cubic)
    assert "LBR: exponent 3.0 ± 0.0" in legend_of(figure_of(run, metric="seconds"))


@pytest.mark.parametrize(("rates", "expected"), [((20, 19), ["lbr", "lasso"]), ((11, 20), ["lasso"]), ((9, 0), [])])
def test_a_winner_recovers_half_and_is_not_clearly_beaten(tmp_path, rates, expected):
    run = stored(tmp_path, "solver=lbr,lasso trials=20", lambda values, trial: trial < rates[values["solver"] != "lbr"])
    assert [point.solver for point in winners(run.sections[0].points)] == expected
    assert "none recovers half" in legend_of(figure_of(run, metric="winner"))


def test_recovered_images_equal_their_originals(tmp_path):
    run = stored(tmp_path, "solver=lasso signal=digits p=64 n=8,70 trials=2")
    (ax,) = figure_of(run, metric="images").axes
    assert [label.get_text() for label in ax.get_yticklabels()] == ["original", "LASSO, n = 8", "LASSO, n = 70"]
    originals, few, many = np.reshape([image.get_array() for image in ax.images], (3, -1))
    assert (originals == many).all()
    assert (originals != few).any()


def test_files_are_png_and_vector_pdf_with_embedded_fonts(tmp_path):
    stored(tmp_path, "solver=lbr p=4,5 trials=1", always)
    build_report(tmp_path)
    pdf = (tmp_path / "figures/main.pdf").read_bytes()
    assert (tmp_path / "figures/main.png").read_bytes().startswith(b"\x89PNG")
    assert b"/FontFile2" in pdf
    assert not re.search(rb"/Subtype /(Type3|Image)", pdf)


def test_stale_figures_go_and_the_users_files_stay(tmp_path):
    stored(tmp_path, "solver=lbr p=4,5 trials=1", always)
    build_report(tmp_path, {"metric": "rate,seconds"})
    (tmp_path / "figures/mine.png").write_text("mine")
    build_report(tmp_path)
    assert sorted(path.name for path in (tmp_path / "figures").iterdir()) == ["main.pdf", "main.png", "mine.png"]


def test_dollars_in_a_name_are_not_mathematics(tmp_path):
    stored(tmp_path, "solver=lbr p=4,5 trials=1", always)
    rename_solver(tmp_path, r"$\broken{$")
    figure = figure_of(read_run(tmp_path))
    figure.draw_without_rendering()
    assert legend_of(figure)[0] == r"$\broken{$"


def test_built_in_solvers_have_colours_of_their_own():
    assert len({look_of(name).colour for name in (*SOLVER_NAMES, "mine")}) == len(SOLVER_NAMES) + 1


@pytest.mark.parametrize(
    ("plot", "message"),
    [
        ({"x": "sigm"}, "Did you mean 'sigma'"),
        ({"metric": "second"}, "Did you mean 'seconds'"),
        ({"facets": "n"}, "Did you mean 'plot.facet'"),
        ({"bounds": ["limits"]}, "Did you mean 'limit'"),
        ({"x": "n", "y": "n"}, "different keys"),
        ({"x": "n,sigma"}, "one key"),
        ("n", "must be a mapping"),
    ],
)
def test_bad_plot_keys_are_refused(plot, message):
    with pytest.raises(InputError, match=message):
        check_plot(plot, ["n", "sigma"])
