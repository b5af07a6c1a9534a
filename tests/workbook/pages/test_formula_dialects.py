import pytest

from xlspares.workbook.pages import formula_dialects


@pytest.mark.parametrize(
    ("excel", "calc"),
    [
        ("=MAX(A1,0.000001)", "=MAX(A1;1E-06)"),
        ("=INDEX('Stock plan'!$C$6:$C$8,G8)", "=INDEX($'Stock plan'.$C$6:$C$8;G8)"),
        ("=Mine!$D$4", "=$'Stock plan'.$D$5"),
        ("=#REF!$D$4", "=$Mine.$D$4"),
        ("=#REF!", "=$#REF!.$D$4"),
        ("=_xlfn.BETA.DIST(A1,1,2,0)", "=BETA.DIST(A1;1;2;0)"),
    ],
)
def test_each_hosts_spelling_is_the_same_formula(excel, calc):
    assert formula_dialects.neutral(excel) == formula_dialects.neutral(calc)


def test_text_in_a_formula_is_left_as_it_is():
    formula = """IF('A, b'!$A$1,"1,000; 'C'!$A$1 ""x,"" 1.0",0)"""
    assert (
        formula_dialects.for_calc(formula) == """=IF($'A, b'.$A$1;"1,000; 'C'!$A$1 ""x,"" 1.0";0)"""
    )
    assert formula_dialects.neutral(formula) == """IF({elsewhere},"1,000; 'C'!$A$1 ""x,"" 1.0",0)"""
    assert formula_dialects.followed(formula) == {"A, b"}
