package org.costate.fit;

/** The profile likelihood of one unknown, by its dotted name. */
public record Profile(String unknown) {}
