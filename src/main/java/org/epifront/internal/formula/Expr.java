package org.epifront.internal.formula;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A formula as a tree. */
public sealed interface Expr {
  /** Begins the name that says what a sum runs over. No name that a user types has a space. */
  String OVER = "over ";

  /** From this many nodes on, it pays to remember what is known of a tree. */
  int LARGE = 24;

  /** A number. */
  record Num(double value) implements Expr {
    // The nodes' own equals and hashCode start far sooner than those that records are given.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Num that && Double.compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
      return Double.hashCode(value);
    }
  }

  /** A name. */
  record Var(String name) implements Expr {

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Var that && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      return name.hashCode();
    }
  }

  /** An operation on arguments. It keeps its hash, since large trees serve as keys. */
  final class Apply implements Expr {
    private final Op op;
    private final List<Expr> args;
    private final int hash;
    private final int size;

    /** Kept once asked for, if it is large. Threads may race to make equal ones. */
    private volatile @Nullable Set<String> names;

    public Apply(Op op, List<Expr> args) {
      this.op = op;
      this.args = args;
      hash = 61 * args.hashCode() + op.symbol().hashCode();
      long nodes = 1;
      for (int k = 0; k < args.size(); k++) {
        nodes += args.get(k).size();
      }
      size = (int) Math.min(nodes, Integer.MAX_VALUE);
    }

    public Op op() {
      return op;
    }

    public List<Expr> args() {
      return args;
    }

    public Expr arg(int index) {
      return args.get(index);
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public boolean uses(Predicate<String> name) {
      Set<String> all = names;
      if (all == null) {
        return Expr.super.uses(name);
      }
      for (String own : all) {
        if (name.test(own)) {
          return true;
        }
      }
      return false;
    }

    @Override
    public Set<String> names() {
      Set<String> all = names;
      if (all == null) {
        all = Expr.super.names();
        names =
            size > LARGE && !anyNode(node -> node instanceof Apply part && part.op.gathers())
                ? all
                : null;
      }
      return all;
    }

    /** Names the grouping of a sum; it is empty for a sum over all. */
    public String grouping() {
      return ((Var) arg(1)).name().substring(OVER.length());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof Apply that
              && hash == that.hash
              && op == that.op
              && args.equals(that.args));
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return op.symbol() + args;
    }
  }

  static Expr number(double value) {
    return new Num(value);
  }

  /** Builds a node, or its value when every argument is a number. */
  static Expr of(Op op, Expr... args) {
    if (args[0] instanceof Num first) {
      if (op == Op.IF) {
        return first.value() != 0 ? args[1] : args[2];
      }
      if (args[args.length - 1] instanceof Num last) {
        return new Num(op.apply(first.value(), last.value()));
      }
    }
    return new Apply(op, List.of(args));
  }

  /** Builds a sum over a grouping or, if that is empty, over all groups; or a total. */
  static Expr over(Op op, Expr summand, String grouping) {
    return new Apply(op, List.of(summand, new Var(OVER + grouping)));
  }

  /** Counts the nodes, a shared one each time that it is used. */
  default int size() {
    return 1;
  }

  /** Whether it only adds up names, each of which passes a test. */
  default boolean isSumOf(Predicate<String> allowed) {
    return !anyNode(
        node -> node instanceof Var name ? !allowed.test(name.name()) : !node.is(Op.ADD));
  }

  default boolean is(Op op) {
    return this instanceof Apply apply && apply.op() == op;
  }

  default boolean is(double value) {
    return this instanceof Num number && number.value() == value;
  }

  default boolean anyNode(Predicate<Expr> test) {
    if (test.test(this)) {
      return true;
    }
    if (this instanceof Apply apply) {
      for (Expr arg : apply.args()) {
        if (arg.anyNode(test)) {
          return true;
        }
      }
    }
    return false;
  }

  default boolean uses(Predicate<String> name) {
    return anyNode(node -> node instanceof Var variable && name.test(variable.name()));
  }

  default boolean hasJumps() {
    return anyNode(node -> node instanceof Apply apply && apply.op().jumps());
  }

  /** Lists the names in order of first use. */
  default Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    uses(
        name -> {
          if (!name.startsWith(OVER)) {
            names.add(name);
          }
          return false;
        });
    return Collections.unmodifiableSet(names);
  }

  /** Lists the largest parts that pass a test, each once. */
  default List<Expr> parts(Predicate<Expr> test) {
    return parts(part -> true, test);
  }

  /** The same for a test with a first half that fails for every part of what it fails for. */
  default List<Expr> parts(Predicate<Expr> first, Predicate<Expr> second) {
    Set<Expr> parts = new LinkedHashSet<>();
    addParts(first, second, parts);
    return List.copyOf(parts);
  }

  private void addParts(Predicate<Expr> first, Predicate<Expr> test, Set<Expr> parts) {
    if (!first.test(this)) {
      return;
    }
    if (test.test(this)) {
      parts.add(this);
    } else if (this instanceof Apply apply) {
      apply.args().forEach(arg -> arg.addParts(first, test, parts));
    }
  }

  /** Replaces the largest parts that pass a test. */
  default Expr replace(Predicate<Expr> test, Function<Expr, Expr> replacement) {
    if (test.test(this)) {
      return replacement.apply(this);
    }
    return this instanceof Apply apply
        ? new Apply(
            apply.op(), apply.args().stream().map(arg -> arg.replace(test, replacement)).toList())
        : this;
  }

  /** Replaces every name, and folds what becomes constant. */
  default Expr substitute(Function<Var, Expr> replacement) {
    return substitute(replacement, null);
  }

  /** The same, with a memory of large parts, which then are done once and stay shared. */
  @SuppressWarnings("ReferenceEquality") // A part that was left alone is kept.
  default Expr substitute(Function<Var, Expr> replacement, @Nullable Map<Expr, Expr> done) {
    if (this instanceof Apply apply) {
      Map<Expr, Expr> memory = size() > LARGE / 4 ? done : null;
      Expr known = memory == null ? null : memory.get(this);
      if (known != null) {
        return known;
      }
      Expr[] args = new Expr[apply.args().size()];
      boolean same = true;
      for (int i = 0; i < args.length; i++) {
        args[i] = apply.arg(i).substitute(replacement, done);
        same &= args[i] == apply.arg(i);
      }
      Expr result = same && !(args[0] instanceof Num) ? this : of(apply.op(), args);
      if (memory != null) {
        memory.put(this, result);
      }
      return result;
    }
    return this instanceof Var variable ? replacement.apply(variable) : this;
  }
}
