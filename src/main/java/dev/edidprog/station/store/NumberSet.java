package dev.edidprog.station.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A set of numbers, held as spans: a million given in a row take one entry. */
public final class NumberSet {
  /** Both ends are in it. */
  public record Span(long first, long last) {
    @Override
    public String toString() {
      return first == last ? String.valueOf(first) : first + "-" + last;
    }
  }

  /** First to last. No two spans touch. */
  private final TreeMap<Long, Long> spans = new TreeMap<>();

  public void add(long first, long last) {
    long from = first;
    long to = last;
    for (Span near : within(first - 1, last + 1)) {
      Map.Entry<Long, Long> whole = spans.floorEntry(near.first());
      from = Math.min(from, whole.getKey());
      to = Math.max(to, whole.getValue());
      spans.remove(whole.getKey());
    }
    spans.put(from, to);
  }

  public void remove(long first, long last) {
    for (Span part : within(first, last)) {
      Map.Entry<Long, Long> whole = spans.floorEntry(part.first());
      spans.remove(whole.getKey());
      if (whole.getKey() < first) {
        spans.put(whole.getKey(), first - 1);
      }
      if (whole.getValue() > last) {
        spans.put(last + 1, whole.getValue());
      }
    }
  }

  public List<Span> all() {
    return within(0, Long.MAX_VALUE);
  }

  /** The spans in order, cut to these bounds. */
  List<Span> within(long first, long last) {
    Long start = spans.floorKey(first);
    List<Span> found = new ArrayList<>();
    spans
        .subMap(start == null ? first : start, true, last, true)
        .forEach(
            (from, to) -> {
              if (to >= first) {
                found.add(new Span(Math.max(from, first), Math.min(to, last)));
              }
            });
    return found;
  }

  long count(long first, long last) {
    return within(first, last).stream().mapToLong(span -> span.last() - span.first() + 1).sum();
  }

  /** One past the highest number within the bounds; once that is the last, any passed over. */
  OptionalLong next(long first, long last) {
    List<Span> taken = within(first, last);
    long next = taken.isEmpty() ? first : taken.get(taken.size() - 1).last() + 1;
    if (next > last) {
      next = taken.get(0).first() > first ? first : taken.get(0).last() + 1;
    }
    return next > last ? OptionalLong.empty() : OptionalLong.of(next);
  }

  /** The first few spans, for a message. */
  @Override
  public String toString() {
    return all().stream().limit(5).map(Span::toString).collect(Collectors.joining(", "))
        + (spans.size() > 5 ? " and more" : "");
  }
}
