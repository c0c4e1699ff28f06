package org.costate.model.doses;

import java.util.BitSet;
import java.util.List;

/**
 * Where a compiled model keeps what doses read and write.
 *
 * @param infused the states whose inflows lie in the slots from {@code firstInflow} on
 * @param shift the slot of the model time less the solver's time
 * @param active the slots that may depend on an unknown
 */
public record DoseLayout(
    List<String> states,
    List<String> inputs,
    List<String> infused,
    int shift,
    int firstInitial,
    int firstInflow,
    BitSet active) {}
