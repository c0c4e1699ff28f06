/** Decides who may call the service: API keys, hosts, origins and browser headers. */
@Internal
@NullMarked
package org.costate.web.security;

import org.costate.internal.Internal;
import org.jspecify.annotations.NullMarked;
