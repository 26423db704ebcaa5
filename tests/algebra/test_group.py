"""Groups against the lists of all their elements."""

import random

import pytest
from random_circuits import random_circuit

from exactdd.algebra.group import Group, GroupPair
from exactdd.algebra.pauli import CLIFFORDS, IDENTITY, Z_BITS, anticommute, conjugate, multiply, z_bit

SITES = 3


def span(generators):
    elements = {IDENTITY}
    for generator in generators:
        elements |= {multiply(element, generator) for element in elements}
    return elements


def random_group(seed):
    """Return a group and its elements. Short circuits leave fixed sites, and make shared elements likely."""
    rng = random.Random(seed)
    generators = [(z_bit(site), 0) for site in rng.sample(range(SITES), rng.choice([0, 1, 2, 2, 3, 3]))]
    for gate in random_circuit(seed, SITES, rng.choice([0, 2, 4, 20]), sorted(CLIFFORDS)):
        generators = [conjugate(generator, gate.name, gate.qubits) for generator in generators]
    elements = span(generators)
    # The reduced echelon form is the least element for each leading bit.
    rows = {element[0].bit_length(): element for element in sorted(elements - {IDENTITY}, reverse=True)}.values()
    fixed = [row for row in rows if row[0].bit_count() == 1 and row[0] & Z_BITS and not row[1]]
    return Group(sum(mask for mask, _ in fixed), [row for row in rows if row not in fixed]), elements


@pytest.mark.parametrize("seed", range(20))
def test_reduce_gives_the_least_of_a_coset(seed):
    group, elements = random_group(seed)
    assert (2 ** len(group), span(group.generators())) == (len(elements), elements)
    for mask in range(4**SITES):
        assert group.reduce(mask) == min(multiply((mask, 0), element) for element in elements)


@pytest.mark.parametrize("seed", range(60))
def test_a_pair_gives_the_least_of_a_double_coset_and_the_shared_stabilizers(seed):
    left, left_elements = random_group(seed)
    right, right_elements = random_group(seed + 100) if seed % 6 else (left, left_elements)
    pair, top_z = GroupPair(left, right), z_bit(SITES)
    for mask in range(4**SITES):
        least, used = pair.least(mask)
        assert least[0] == min(g[0] ^ mask ^ h[0] for g in left_elements for h in right_elements)
        assert used in left_elements
        assert least in {multiply(multiply(used, (mask, 0)), h) for h in right_elements}

        # g fixes the low branch; it fixes or negates P·v₁, and a Z on top undoes the negation.
        expected = {
            (g[0] | top_z * (anticommute(g[0], mask) != (g != h)), g[1])
            for g in left_elements
            for h in right_elements
            if g[0] == h[0]
        }
        assert span(Group(*pair.common_stabilizers(mask, top_z)).generators()) == expected
