import pytest

from sitegen.render.assets.images import ImageSpec, plan_image


@pytest.mark.parametrize(
    ("options", "size"),
    [
        ({}, (1600, 1200)),
        ({"width": 800}, (800, 600)),
        ({"height": 300}, (400, 300)),
        ({"width": "800", "height": None, "fit": ""}, (800, 600)),
        ({"width": 400, "height": 400}, (400, 400)),
        ({"width": 400, "height": 400, "fit": "contain"}, (400, 300)),
        ({"width": 5000}, (1600, 1200)),
        ({"width": 4000, "height": 4000}, (1200, 1200)),
        ({"width": 3200, "height": 100}, (1600, 50)),
        ({"width": 4000, "height": 4000, "fit": "contain"}, (1600, 1200)),
        ({"widths": [400, 800]}, (800, 600)),
        ({"width": 1}, (1, 1)),
    ],
)
def test_the_size_follows_the_options_and_never_grows(options, size):
    assert plan_image((1600, 1200), ".jpg", options)[0][:2] == size


def test_the_srcset_has_the_main_ratio_and_stops_at_the_source():
    options = {"width": 400, "height": 200, "widths": [800, 400, 2000, 3000]}
    assert [spec[:2] for spec in plan_image((1600, 1200), ".jpg", options)[1]] == [
        (400, 200),
        (800, 400),
        (1600, 800),
    ]


def test_without_widths_the_srcset_is_the_main_image():
    main, srcset = plan_image((100, 100), ".png", {"width": 50})
    assert srcset == [main]


@pytest.mark.parametrize("widths", ["400, 800", (400, 800.0), ["400", "800"]])
def test_widths_may_be_written_in_several_ways(widths):
    assert [spec.width for spec in plan_image((1600, 1200), ".jpg", {"widths": widths})[1]] == [400, 800]


@pytest.mark.parametrize(
    ("suffix", "wanted", "result"),
    [(".JPEG", None, ".jpg"), (".tiff", None, ".png"), (".png", "JPG", ".jpg"), (".gif", "webp", ".webp")],
)
def test_the_format_is_the_one_asked_for_or_the_sources(suffix, wanted, result):
    assert plan_image((9, 9), suffix, {"format": wanted})[0].suffix == result


def test_quality_makes_no_second_file_of_a_lossless_format():
    assert plan_image((9, 9), ".png", {"quality": 50})[0] == ImageSpec(9, 9, "png", 0)
    assert plan_image((9, 9), ".jpg", {"quality": 50})[0] == ImageSpec(9, 9, "jpeg", 50)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hieght": 3}, "did you mean 'height'"),
        ({"fit": "covr"}, "did you mean 'cover'"),
        ({"format": "wepb"}, "did you mean 'webp'"),
        ({"width": 0}, "'width' takes a number from 1"),
        ({"width": "50%"}, "not '50%'"),
        ({"width": True}, "'width' takes a number"),
        ({"height": float("nan")}, "'height' takes a number"),
        ({"quality": 101}, "from 1 to 100"),
        ({"widths": [400, -1]}, "'widths' takes a number"),
        ({"format": "webp"}, "too large for webp"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        plan_image((20_000, 100), ".jpg", options)


def test_a_source_that_is_no_image_is_refused():
    with pytest.raises(ValueError, match=r"'\.pdf' files cannot be resized"):
        plan_image((9, 9), ".pdf", {})
