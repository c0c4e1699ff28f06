package org.costate.web.limits;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The limits on HTTP calls. Those on a request's content are in {@code Limits}.
 *
 * @param concurrentCalls the most synchronous calls that compute at once
 * @param openWaits the most calls that wait for a job at once
 * @param waitSeconds the longest that {@code ?wait=} holds an answer back
 */
@ConfigurationProperties("costate.limits")
record WebLimits(
    @DefaultValue("4") int concurrentCalls,
    @DefaultValue("4000") int openWaits,
    @DefaultValue("3600") double waitSeconds) {}
