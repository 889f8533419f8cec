import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.lang.management.*;
import java.nio.file.Paths;
import java.util.*;
import java.util.logging.Logger;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queries.spans.*;
import org.apache.lucene.search.*;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter;
import org.apache.lucene.store.*;
import org.apache.lucene.util.VectorUtil;
import org.apache.lucene.util.Version;

/** The worker for Lucene. Package worker describes its arguments and requests. */
public final class LuceneWorker {
  private static final String FIELD = "body";
  static final int HITS = 10;
  private static final Analyzer FOLDING = new FoldingAnalyzer();

  /** Ends words where the other engines do. StandardTokenizer would keep "l'homme" whole. */
  private static final class FoldingAnalyzer extends Analyzer {
    @Override
    protected TokenStreamComponents createComponents(String field) {
      Tokenizer tokenizer = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
      return new TokenStreamComponents(tokenizer, normalize(field, tokenizer));
    }

    @Override
    protected TokenStream normalize(String field, TokenStream tokens) {
      return new LowerCaseFilter(new ASCIIFoldingFilter(tokens));
    }
  }

  private final IndexSearcher searcher;
  private final UnifiedHighlighter highlighter;
  private final LuceneFields withFields;

  private LuceneWorker(Directory store) throws IOException {
    searcher = new IndexSearcher(DirectoryReader.open(store));
    searcher.setQueryCache(null);
    withFields = new LuceneFields(searcher.getIndexReader());
    // By default it would miss the matches after a document's first 10,000 characters.
    highlighter = UnifiedHighlighter.builder(searcher, FOLDING).withMaxLength(Integer.MAX_VALUE - 1).build();
  }

  public static void main(String[] args) throws IOException {
    if (args[0].equals("version")) {
      System.out.println(Version.LATEST + ", Java " + System.getProperty("java.version") + ", vector API " + (hasVectorAPI() ? "on" : "off"));
      return;
    }
    try (Directory store = FSDirectory.open(Paths.get(args[1]))) {
      if (args[0].equals("build")) {
        build(store, args[2], args.length > 3 ? LuceneFields.read(args[3]).iterator() : null);
      } else {
        new LuceneWorker(store).serve();
      }
    }
  }

  /** Lucene goes without it on a Java newer than itself, and tells only in its log. */
  private static boolean hasVectorAPI() {
    StringBuilder log = new StringBuilder();
    Logger.getLogger("").getHandlers()[0].setFilter(record -> {
      log.append(record.getMessage());
      return false;
    });
    VectorUtil.dotProduct(new byte[1], new byte[1]);
    return log.indexOf("vector incubator API enabled") >= 0;
  }

  private static void build(Directory store, String passages, Iterator<List<Field>> fields) throws IOException {
    long start = System.nanoTime();
    IndexWriterConfig config = new IndexWriterConfig(FOLDING);
    // A compound file would be one more copy of each segment.
    config.setUseCompoundFile(false);
    config.getMergePolicy().setNoCFSRatio(0);
    config.setRAMBufferSizeMB(256);
    config.setMergeScheduler(new SerialMergeScheduler());
    try (IndexWriter writer = new IndexWriter(store, config);
        DataInputStream in = new DataInputStream(new BufferedInputStream(new FileInputStream(passages), 1 << 16))) {
      for (long left = new File(passages).length(); left > 0; ) {
        byte[] text = new byte[in.readInt()];
        in.readFully(text);
        left -= Integer.BYTES + text.length;
        List<Field> document = new ArrayList<>(fields == null ? List.of() : fields.next());
        document.add(new TextField(FIELD, new String(text, UTF_8), Field.Store.YES));
        writer.addDocument(document);
      }
      writer.forceMerge(1);
    }
    System.out.println(secondsSince(start));
  }

  private void serve() throws IOException {
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Writer replies = new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8));
    for (String request = requests.readLine(); request != null; request = requests.readLine()) {
      replies.append(timeWarm(request.split("\t"))).append('\n');
      if (!requests.ready()) {
        replies.flush();
      }
    }
    replies.flush();
  }

  /** Takes a measure again while the JIT compiler is busy during it, for up to 20 times as long as was asked. */
  private String timeWarm(String[] fields) throws IOException {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    double seconds = Double.parseDouble(fields[2]);
    for (long start = System.nanoTime(); ; ) {
      long compiling = compiler.getTotalCompilationTime();
      String reply = time(fields);
      if ((compiler.getTotalCompilationTime() - compiling) / 1e3 <= seconds / 20 || secondsSince(start) >= 20 * seconds) {
        return reply;
      }
    }
  }

  private String time(String[] fields) throws IOException {
    String mode = fields[0], kind = fields[1];
    double seconds = Double.parseDouble(fields[2]);
    String[][] queries = Arrays.stream(fields).skip(3).map(words -> words.split(" ")).toArray(String[][]::new);
    int[] answers = new int[queries.length];
    long done = 0, start = System.nanoTime();
    double elapsed;
    do {
      for (int i = 0; i < queries.length; i++) {
        answers[i] = answer(mode, query(kind, queries[i]));
      }
      done += queries.length;
      elapsed = secondsSince(start);
    } while (elapsed < seconds);
    StringBuilder reply = new StringBuilder().append(elapsed / done);
    for (int answer : answers) {
      reply.append(' ').append(answer);
    }
    return reply.toString();
  }

  private int answer(String mode, Query query) throws IOException {
    if (mode.equals("count")) {
      return searcher.count(query);
    }
    if (mode.indexOf(':') >= 0) {
      return withFields.answer(mode, query);
    }
    TopDocs best = searcher.search(query, HITS);
    if (mode.equals("top")) {
      return best.scoreDocs.length;
    }
    int marked = 0;
    for (String snippet : highlighter.highlight(FIELD, query, best)) {
      if (snippet != null && snippet.contains("<b>")) {
        marked++;
      }
    }
    return marked;
  }

  private static Query query(String kind, String[] words) {
    Term[] terms = new Term[words.length];
    Arrays.setAll(terms, i -> new Term(FIELD, FOLDING.normalize(FIELD, words[i])));
    switch (kind) {
      case "word":
        return new TermQuery(terms[0]);
      case "and":
        return combine(terms, BooleanClause.Occur.MUST);
      case "or":
        return combine(terms, BooleanClause.Occur.SHOULD);
      case "phrase":
        PhraseQuery.Builder phrase = new PhraseQuery.Builder();
        Arrays.stream(terms).forEach(phrase::add);
        return phrase.build();
      case "near":
        // The slop counts the words in between.
        return SpanNearQuery.newUnorderedNearQuery(FIELD).setSlop(4)
            .addClause(new SpanTermQuery(terms[0])).addClause(new SpanTermQuery(terms[1])).build();
      case "prefix":
        return new PrefixQuery(terms[0]);
      case "fuzzy":
        // Levenshtein distance without transpositions, to as many words as Lucene allows.
        return new FuzzyQuery(terms[0], 1, 0, IndexSearcher.getMaxClauseCount(), false);
      default:
        throw new IllegalArgumentException("unknown kind of query: " + kind);
    }
  }

  private static Query combine(Term[] terms, BooleanClause.Occur occur) {
    BooleanQuery.Builder clauses = new BooleanQuery.Builder();
    for (Term term : terms) {
      clauses.add(new TermQuery(term), occur);
    }
    return clauses.build();
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
