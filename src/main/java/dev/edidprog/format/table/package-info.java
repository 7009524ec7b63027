/** The readers of datasheets' and service manuals' tables. This package is no API. */
@NullMarked
package dev.edidprog.format.table;

import org.jspecify.annotations.NullMarked;
