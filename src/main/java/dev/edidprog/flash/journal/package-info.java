/** Stores what each write was about to send, and how it ended. This package is no API. */
@NullMarked
package dev.edidprog.flash.journal;

import org.jspecify.annotations.NullMarked;
