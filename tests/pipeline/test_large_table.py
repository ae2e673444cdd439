import pytest


@pytest.mark.slow
def test_a_sorted_table_of_100_000_rows_builds_with_the_default_limits(site):
    header = ",".join(f"c{column}" for column in range(12))
    rows = (f"{number:06}" + ",Smith & Sons" * 11 for number in range(100_000))
    layout = (
        '#foreach($row in $collection.sort($site.data.table, "c0:desc"))'
        "<tr>#foreach($cell in $row.values())<td>$cell</td>#end</tr>#end"
    )
    html = site.show(layout, {"data/table.csv": "\n".join([header, *rows])})
    assert html.startswith("<tr><td>099999</td>")
    assert html.count("<td>") == 1_200_000
