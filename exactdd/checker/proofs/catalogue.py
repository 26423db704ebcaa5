"""The lemmas that `exactdd prove` knows, each after those that it rests on."""

from exactdd.checker.proofs import (
    conjugations,
    engine_formulas,
    generator_loss,
    local_nullity,
    paper_formulas,
    quotient,
    spectrum,
    width,
)

LEMMAS = {
    lemma.id: lemma
    for lemma in (
        paper_formulas.PAPER_ARITHMETIC,
        engine_formulas.ENGINE_ARITHMETIC,
        conjugations.GATE_CONJUGATIONS,
        spectrum.PAULI_SPECTRUM_STEP,
        spectrum.DENSITY_ENTRY_STEP,
        quotient.QUOTIENT_FORMULA,
        quotient.QUOTIENT_SIZE,
        quotient.QUOTIENT_DENOMINATOR,
        generator_loss.T_GENERATOR_LOSS,
        generator_loss.TOFFOLI_GENERATOR_LOSS,
        local_nullity.LOCAL_NULLITY_INVARIANT,
        width.LIMDD_WIDTH_STEP,
        width.SHARP_LIMDD_WIDTH_STEP,
        width.EVDD_WIDTH_STEP,
    )
}
