import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.zip.CRC32;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.util.*;

/** Filters and facets for LuceneWorker, on a store of one segment. */
final class LuceneFields {
  private static final int HITS = LuceneWorker.HITS;
  private static final String KEYWORD = "keyword.", NUMBER = "number.";

  // This searcher keeps the default query cache, which holds a repeated filter as a set of bits.
  private final IndexSearcher searcher;
  private final LeafReader segment;
  /** Keeps the compiler from dropping the work of naming a facet's values. */
  private String[] labels;

  LuceneFields(IndexReader reader) {
    searcher = new IndexSearcher(reader);
    segment = reader.leaves().get(0).reader();
  }

  /** Returns each passage's fields: keywords, points for whole numbers, and doc values for both. */
  static List<List<Field>> read(String path) throws IOException {
    List<List<Field>> ofPassage = new ArrayList<>();
    for (String line : Files.readAllLines(Paths.get(path), UTF_8)) {
      String[] cells = line.split("\t");
      List<Field> fields = new ArrayList<>();
      for (int i = 1; i < cells.length; i += 2) {
        String name = cells[i], value = cells[i + 1];
        fields.add(new KeywordField(KEYWORD + name, value, Field.Store.NO));
        if (value.matches("-?\\d{1,18}")) {
          fields.add(new LongField(NUMBER + name, Long.parseLong(value), Field.Store.NO));
        }
      }
      ofPassage.addAll(Collections.nCopies(Integer.parseInt(cells[0]), fields));
    }
    return ofPassage;
  }

  int answer(String mode, Query query) throws IOException {
    boolean checking = mode.startsWith("check:");
    String[] job = mode.substring(checking ? "check:".length() : 0).split(":", 2);
    if (job[0].equals("facet")) {
      return facet(KEYWORD + job[1], query, checking);
    }
    Query filtered = new BooleanQuery.Builder().add(query, BooleanClause.Occur.MUST)
        .add(filter(job[0], job[1].split("=", 2)), BooleanClause.Occur.FILTER).build();
    return checking ? searcher.count(filtered) : searcher.search(filtered, HITS).scoreDocs.length;
  }

  private static Query filter(String kind, String[] nameAndValue) {
    String value = nameAndValue[1];
    if (kind.equals("value")) {
      return new TermQuery(new Term(KEYWORD + nameAndValue[0], value));
    }
    String field = NUMBER + nameAndValue[0];
    int dots = value.indexOf("..");
    long low = Long.parseLong(value.substring(0, dots)), high = Long.parseLong(value.substring(dots + 2));
    return LongField.newRangeQuery(field, low, high);
  }

  private int facet(String field, Query query, boolean checking) throws IOException {
    SortedSetDocValues values = DocValues.getSortedSet(segment, field);
    OrdinalCounter counter = new OrdinalCounter(values);
    TopScoreDocCollector best = new TopScoreDocCollectorManager(HITS, Integer.MAX_VALUE).newCollector();
    searcher.search(query, MultiCollector.wrap(best, counter));
    if (checking) {
      return digest(values, counter.counts);
    }
    Largest largest = new Largest();
    for (int ordinal = 0; ordinal < counter.counts.length; ordinal++) {
      if (counter.counts[ordinal] > 0) {
        largest.insertWithOverflow((long) counter.counts[ordinal] << 32 | ordinal);
      }
    }
    labels = new String[largest.size()];
    for (int i = labels.length - 1; i >= 0; i--) {
      labels[i] = values.lookupOrd(largest.pop().intValue()).utf8ToString();
    }
    return best.topDocs().scoreDocs.length;
  }

  private static int digest(SortedSetDocValues values, int[] counts) throws IOException {
    int digest = 0;
    for (int ordinal = 0; ordinal < counts.length; ordinal++) {
      BytesRef value = values.lookupOrd(ordinal);
      CRC32 sum = new CRC32();
      sum.update(value.bytes, value.offset, value.length);
      digest += counts[ordinal] * (int) sum.getValue();
    }
    return digest & Integer.MAX_VALUE;
  }

  private static final class Largest extends org.apache.lucene.util.PriorityQueue<Long> {
    Largest() {
      super(HITS);
    }

    @Override
    protected boolean lessThan(Long a, Long b) {
      return a < b;
    }
  }

  /** Counts in the search's own pass, as Elasticsearch does. The facet module would take a second. */
  private static final class OrdinalCounter extends SimpleCollector {
    final int[] counts;
    private final SortedSetDocValues values;
    private final SortedDocValues single;

    OrdinalCounter(SortedSetDocValues values) {
      this.values = values;
      single = DocValues.unwrapSingleton(values);
      counts = new int[(int) values.getValueCount()];
    }

    @Override
    public void collect(int document) throws IOException {
      if (single != null) {
        if (single.advanceExact(document)) {
          counts[single.ordValue()]++;
        }
      } else if (values.advanceExact(document)) {
        for (int left = values.docValueCount(); left > 0; left--) {
          counts[(int) values.nextOrd()]++;
        }
      }
    }

    @Override
    public ScoreMode scoreMode() {
      return ScoreMode.COMPLETE_NO_SCORES;
    }
  }
}
