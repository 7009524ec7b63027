package dev.edidprog.edid.decode;

import dev.edidprog.edid.Detail;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Gathers a list of {@link Detail}. */
final class DetailList {
  private final List<Detail> list = new ArrayList<>();

  DetailList add(String key, String value) {
    return add(new Detail.Words(key, value));
  }

  DetailList add(String key, long value) {
    return add(key, BigDecimal.valueOf(value));
  }

  DetailList add(String key, BigDecimal value) {
    return add(new Detail.Figure(key, value));
  }

  DetailList add(String key, boolean value) {
    return add(new Detail.Flag(key, value));
  }

  DetailList add(String key, List<String> values) {
    return add(new Detail.Items(key, List.copyOf(values)));
  }

  DetailList add(String key, DetailList members) {
    return add(new Detail.Group(key, members.list()));
  }

  private DetailList add(Detail detail) {
    list.add(detail);
    return this;
  }

  DetailList groups(String key, List<DetailList> entries) {
    return add(new Detail.Groups(key, entries.stream().map(DetailList::list).toList()));
  }

  /** The name that {@code index} selects; an empty or missing one is a reserved code. */
  DetailList choice(String key, int index, String... names) {
    boolean named = index < names.length && !names[index].isEmpty();
    return add(key, named ? names[index] : "reserved (" + index + ")");
  }

  /** The names of the bits that are set, from bit 0 up; an empty name skips its bit. */
  DetailList marked(String key, int bits, String... names) {
    List<String> set = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      if ((bits & (1 << i)) != 0 && !names[i].isEmpty()) {
        set.add(names[i]);
      }
    }
    return add(key, set);
  }

  List<Detail> list() {
    return List.copyOf(list);
  }
}
