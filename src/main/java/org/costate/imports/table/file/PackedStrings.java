package org.costate.imports.table.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.costate.internal.CallBudget;

/**
 * A long list of strings, such as a column of notes. All but its first few megabytes are kept
 * compressed, so it takes about as much memory as the file that it came from.
 */
final class PackedStrings {
  /** Reading one string unpacks a block, which takes a fraction of a millisecond. */
  private static final int BLOCK_BYTES = 64 << 10;

  /** So many blocks stay plain, and so many more are kept once unpacked: 4 MiB of each. */
  private static final int PLAIN_BLOCKS = 64;

  private final List<byte[]> blocks = new ArrayList<>();
  private final ByteArrayOutputStream open = new ByteArrayOutputStream();
  private final Map<Integer, byte[]> unpacked = new LinkedHashMap<>(16, 0.75f, true);
  private int[] firstStrings = new int[16];

  /** Where each string ends in its block. */
  private int[] ends = new int[64];

  private int size;

  /** Returns the string's index. */
  int add(String text) {
    if (size == ends.length) {
      CallBudget.require(2L * size * Integer.BYTES);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    open.writeBytes(text.getBytes(StandardCharsets.UTF_8));
    ends[size++] = open.size();
    if (open.size() >= BLOCK_BYTES) {
      closeBlock();
    }
    return size - 1;
  }

  String get(int index) {
    Objects.checkIndex(index, size);
    if (index >= firstStrings[blocks.size()]) {
      closeBlock();
    }
    int found = Arrays.binarySearch(firstStrings, 0, blocks.size(), index);
    int block = found >= 0 ? found : -found - 2;
    int from = found >= 0 ? 0 : ends[index - 1];
    return new String(plain(block), from, ends[index] - from, StandardCharsets.UTF_8);
  }

  private void closeBlock() {
    blocks.add(blocks.size() < PLAIN_BLOCKS ? open.toByteArray() : pack(open));
    open.reset();
    if (blocks.size() == firstStrings.length) {
      firstStrings = Arrays.copyOf(firstStrings, 2 * blocks.size());
    }
    firstStrings[blocks.size()] = size;
  }

  private byte[] plain(int block) {
    if (block < PLAIN_BLOCKS) {
      return blocks.get(block);
    }
    byte[] bytes = unpacked.computeIfAbsent(block, key -> unpack(blocks.get(key)));
    if (unpacked.size() > PLAIN_BLOCKS) {
      unpacked.remove(unpacked.keySet().iterator().next());
    }
    return bytes;
  }

  private static byte[] pack(ByteArrayOutputStream plain) {
    var packed = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (var out = new DeflaterOutputStream(packed, deflater, BLOCK_BYTES)) {
      plain.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }

  private static byte[] unpack(byte[] packed) {
    try (var in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
