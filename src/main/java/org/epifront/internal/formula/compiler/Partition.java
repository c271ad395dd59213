package org.epifront.internal.formula.compiler;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.epifront.internal.formula.Expr;
import org.epifront.internal.formula.Op;

/**
 * Cuts a program into parts that the JIT can inline. A term is kept in a row of scratch for later
 * parts if it is shared and costs more than reading it back, or if it makes its user too large.
 *
 * <p>A part ends where the next statement has no term in common with it. So a model that repeats
 * itself, as one with ages does, gives parts of only a few shapes.
 */
final class Partition {
  /** HotSpot 17 stops inlining vector operations somewhere between 130 and 200. */
  static final int LARGEST_PART = 90;

  /** So many sums and products are done again rather than kept. */
  private static final int CHEAP = 2;

  private static final Set<Op> QUICK = Set.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.NEGATE, Op.ABS);

  /** One loop: it reads and writes terms in rows of scratch, and does its share of the program. */
  record Part(Map<Expr, Integer> reads, Map<Expr, Integer> writes, Program program) {}

  /** A node of the program's graph, in which equal expressions are one. */
  private static final class Term {
    final Expr expr;
    final List<Term> args = new ArrayList<>();

    /** Its operation or its read, with the scalars that it takes. */
    int size = 1;

    /**
     * The operations that it takes from the fields and the kept terms, counted no further than past
     * cheap.
     */
    int cost;

    int uses;
    boolean kept;
    int firstLoop = -1;
    int lastLoop;

    Term(Expr expr) {
      this.expr = expr;
    }
  }

  /** A part while it is being filled. */
  private static final class Draft {
    final Set<Term> computed = new LinkedHashSet<>();
    final Set<Term> read = new HashSet<>();
    final List<Program.Store> stores = new ArrayList<>();
    int size;
  }

  private final Map<Expr, Term> terms = new LinkedHashMap<>();
  private final List<Draft> drafts = new ArrayList<>(List.of(new Draft()));

  private Partition() {}

  /** Lists the parts in the order in which they must run. A program with maxima stays whole. */
  static List<Part> of(Program program) {
    Partition partition = new Partition();
    List<Term> roots = program.stores().stream().map(s -> partition.term(s.value())).toList();
    int size = roots.size() + partition.terms.values().stream().mapToInt(term -> term.size).sum();
    if (size <= LARGEST_PART || !program.maxima().isEmpty()) {
      return List.of(new Part(Map.of(), Map.of(), program));
    }
    partition.terms.values().forEach(Partition::chooseKept);
    for (int k = 0; k < roots.size(); k++) {
      partition.place(roots.get(k)).stores.add(program.stores().get(k));
    }
    return partition.parts();
  }

  /** Enters an expression after its arguments, and counts one more use of it. */
  private Term term(Expr expr) {
    Term term = terms.get(expr);
    if (term == null) {
      term = new Term(expr);
      if (expr instanceof Expr.Apply apply) {

        term.size = LoopSource.size(apply.op());
        for (Expr arg : apply.args()) {
          if (Program.isScalar(arg)) {
            term.size++;
          } else {
            term.args.add(term(arg));
          }
        }
      }
      terms.put(expr, term);
    }
    term.uses++;
    return term;
  }

  private static void chooseKept(Term term) {
    if (term.expr instanceof Expr.Apply apply) {
      int below = term.args.stream().mapToInt(arg -> arg.kept ? 0 : arg.cost).sum();
      term.cost = QUICK.contains(apply.op()) ? Math.min(1 + below, CHEAP + 1) : CHEAP + 1;
    }
    term.kept = term.uses > 1 && term.cost > CHEAP;
    while (growth(new Draft(), term) > LARGEST_PART) {
      Collections.max(term.args, Comparator.comparing(a -> a.kept ? 0 : growth(new Draft(), a)))
              .kept =
          true;
    }
  }

  /** Gives a term with all that is computed along with it, and the kept terms that those read. */
  private static Set<Term> body(Term term) {
    List<Term> pending = new ArrayList<>(List.of(term));
    Set<Term> body = new LinkedHashSet<>(pending);
    while (!pending.isEmpty()) {
      for (Term arg : pending.remove(pending.size() - 1).args) {
        if (body.add(arg) && !arg.kept) {
          pending.add(arg);
        }
      }
    }
    return body;
  }

  /** Counts what computing and storing a term would add to a part. */
  private static int growth(Draft draft, Term term) {
    int size = 1;
    for (Term inner : body(term)) {
      if (!draft.computed.contains(inner) && !draft.read.contains(inner)) {
        size += inner.kept && !inner.equals(term) ? 1 : inner.size;
      }
    }
    return size;
  }

  /** Puts a term into a part, after the kept terms that it needs, and gives that part. */
  private Draft place(Term term) {
    Set<Term> body = term.kept && term.firstLoop >= 0 ? Set.of(term) : body(term);
    for (Term inner : body) {
      if (inner.kept && inner.firstLoop < 0 && !inner.equals(term)) {
        place(inner);
      }
    }
    Draft draft = drafts.get(drafts.size() - 1);
    Set<Term> present = draft.computed;
    boolean related = body.stream().anyMatch(inner -> inner.cost > 0 && present.contains(inner));
    if (draft.size > 0 && !(related && draft.size + growth(draft, term) <= LARGEST_PART)) {
      draft = new Draft();
      drafts.add(draft);
    }
    draft.size += growth(draft, term);
    int loop = drafts.size() - 1;
    for (Term inner : body) {
      inner.firstLoop = inner.firstLoop < 0 ? loop : inner.firstLoop;
      inner.lastLoop = loop;
      (inner.kept && inner.firstLoop < loop ? draft.read : draft.computed).add(inner);
    }
    return draft;
  }

  /** Gives each kept term a row of scratch, which is free again after its last reader. */
  private List<Part> parts() {
    List<Part> parts = new ArrayList<>();
    Map<Expr, Integer> rows = new HashMap<>();
    BitSet taken = new BitSet();
    for (Draft draft : drafts) {
      Map<Expr, Integer> writes = new LinkedHashMap<>();
      for (Term term : draft.computed) {
        if (term.kept && term.lastLoop > parts.size()) {
          int row = taken.nextClearBit(0);
          taken.set(row);
          writes.put(term.expr, row);
        }
      }
      rows.putAll(writes);
      Map<Expr, Integer> reads = new HashMap<>();
      for (Term term : draft.read) {
        int row = Objects.requireNonNull(rows.get(term.expr));
        reads.put(term.expr, row);
        taken.set(row, term.lastLoop > parts.size());
      }
      parts.add(new Part(reads, writes, new Program(draft.stores, List.of())));
    }
    return parts;
  }
}
