"""The changes that `python -m tests.mutation` tries."""

from tests.mutation.mutants import compiled, mutants_of

SOURCE = """
LIMIT = 0.5

def passes(levers, spare=0):
    return levers is not None and min(levers) >= LIMIT + spare
"""


def test_each_mutant_makes_its_one_change():
    def verdicts(mutant):
        module = {}
        exec(compiled(mutant, SOURCE, "rule.py"), module)
        return [module["passes"](levers) for levers in ([0.4, 0.6], [0.5], [0.6])]

    assert {(mutant.line, mutant.change): verdicts(mutant) for mutant in mutants_of("rule.py", SOURCE)} == {
        (2, "0.5 -> 0.505"): [False, False, True],
        (4, "0 -> 1"): [False, False, False],
        (5, ">= -> >"): [False, False, True],
        (5, ">= -> <"): [True, False, False],
        (5, "min -> max"): [True, True, True],
    }


def test_constants_and_defaults_take_effect_at_import():
    assert [bool(mutant.function) for mutant in mutants_of("rule.py", SOURCE)] == [False, False, True, True, True]


def test_a_mutant_keeps_its_name_when_its_line_moves():
    before, after = ([mutant.name for mutant in mutants_of("rule.py", text)] for text in (SOURCE, "\n" + SOURCE))
    assert before == after
