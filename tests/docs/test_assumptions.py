from scripts.write_assumptions import PAGE, page


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run python scripts/write_assumptions.py"


def test_it_lists_choices_made_in_provisions_and_amendments():
    text = page()
    assert "(`ecrs_history`) | 2 years |" in text
    assert "(`held_reserves_counted`) | 0% |" in text.partition("## imm-base")[2]
