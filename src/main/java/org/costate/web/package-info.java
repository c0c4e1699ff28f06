/** The controllers of the HTTP API, and its OpenAPI document. */
@NullMarked
package org.costate.web;

import org.jspecify.annotations.NullMarked;
