package org.costate.web;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The limits on what callers can ask of one node at a time.
 *
 * @param bodySize the largest request body
 * @param openStreams the most event streams open at once
 * @param callSeconds the longest that a synchronous call may compute
 * @param concurrentCalls the most synchronous calls that compute at once
 * @param waitSeconds the longest that {@code ?wait=} holds an answer back
 */
@ConfigurationProperties("costate.limits")
record WebLimits(
    @DefaultValue("64MB") DataSize bodySize,
    @DefaultValue("1000") int openStreams,
    @DefaultValue("60") double callSeconds,
    @DefaultValue("4") int concurrentCalls,
    @DefaultValue("3600") double waitSeconds) {}
