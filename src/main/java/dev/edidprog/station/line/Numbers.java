package dev.edidprog.station.line;

import dev.edidprog.station.store.NumberSet;
import dev.edidprog.station.store.NumberSet.Span;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A set of serial numbers as a value, whose text is PostgreSQL's for an int8multirange.
 *
 * @param spans in order, and no two touch
 */
public record Numbers(List<Span> spans) {
  static final Numbers NONE = new Numbers(List.of());
  private static final Pattern SPAN = Pattern.compile("\\[([0-9]+),([0-9]+)\\)");

  public static Numbers of(long first, long last) {
    return new Numbers(List.of(new Span(first, last)));
  }

  static Numbers parse(String text) {
    return new Numbers(
        SPAN.matcher(text)
            .results()
            .map(span -> new Span(Long.parseLong(span.group(1)), Long.parseLong(span.group(2)) - 1))
            .toList());
  }

  Numbers plus(Numbers other) {
    NumberSet set = toSet();
    other.spans.forEach(span -> set.add(span.first(), span.last()));
    return new Numbers(set.all());
  }

  Numbers minus(Numbers other) {
    NumberSet set = toSet();
    other.spans.forEach(span -> set.remove(span.first(), span.last()));
    return new Numbers(set.all());
  }

  Numbers within(Numbers other) {
    return minus(minus(other));
  }

  private NumberSet toSet() {
    NumberSet set = new NumberSet();
    spans.forEach(span -> set.add(span.first(), span.last()));
    return set;
  }

  boolean isEmpty() {
    return spans.isEmpty();
  }

  public OptionalLong first() {
    return spans.stream().mapToLong(Span::first).findFirst();
  }

  public long count() {
    return spans.stream().mapToLong(span -> span.last() - span.first() + 1).sum();
  }

  @Override
  public String toString() {
    return spans.stream()
        .map(span -> "[" + span.first() + "," + (span.last() + 1) + ")")
        .collect(Collectors.joining(",", "{", "}"));
  }
}
