/**
 * The first stage: a file, be it text, a PDF or a workbook, becomes lines. This package is no API.
 */
@NullMarked
package dev.edidprog.format.source;

import org.jspecify.annotations.NullMarked;
