// What the C interfaces of CBC and Clp lack: event handlers that end a solve, and a way to keep
// Clp from taking over Ctrl-C. `bridge.rs` declares these functions and mirrors these structs.

#include <string>
#include <vector>

#include "CbcEventHandler.hpp"
#include "CbcModel.hpp"
#include "CbcSolver.hpp"
#include "ClpEventHandler.hpp"
#include "ClpSimplex.hpp"
#include "ClpSolve.hpp"
#include "OsiClpSolverInterface.hpp"

// This reveals the fields of the C interface's `Cbc_Model`.
#define CBC_EXTERN_C
#include "Coin_C_defines.h"

// The caller's side of a solve.
struct Callbacks {
  const void *watch;
  // Whether to end at the next safe point.
  bool (*should_stop)(const void *watch);
  // Whether to end even in the middle of an LP, after which no bound can be trusted.
  bool (*must_abort)(const void *watch);
  void (*found)(const void *watch, const double *values, int count);
  void (*proved)(const void *watch, double bound);
};

// A linear program, column by column.
struct Lp {
  int columns, rows;
  const int *starts, *indices;
  const double *entries, *lower, *upper, *costs, *row_lower, *row_upper;
};

namespace {

const double LP_TOLERANCE = 1e-9;
// Presolve costs more than it saves below this many entries.
const int PRESOLVE_FROM = 5000;

class LpHandler : public ClpEventHandler {
public:
  explicit LpHandler(const Callbacks &caller) : caller_(caller) {}
  ClpEventHandler *clone() const override { return new LpHandler(*this); }

  int event(Event which) override {
    const int go_on = -1, stop = 5;
    const bool may_end = which == endOfIteration || which == endOfFactorization;
    return may_end && caller_.must_abort(caller_.watch) ? stop : go_on;
  }

private:
  Callbacks caller_;
};

class SearchHandler : public CbcEventHandler {
public:
  explicit SearchHandler(const Callbacks &caller) : caller_(caller), reported_(1e50) {}
  CbcEventHandler *clone() const override { return new SearchHandler(*this); }

  CbcAction event(CbcEvent which) override {
    // Heuristics search models of their own, and candidates are not yet checked.
    const bool is_candidate = which == beforeSolution1 || which == beforeSolution2;
    if (!model_->parentModel() && !is_candidate) {
      report(which);
    }
    if (caller_.must_abort(caller_.watch)) {
      model_->setMaximumSeconds(0.0);
    }
    return caller_.should_stop(caller_.watch) ? stop : noAction;
  }

private:
  void report(CbcEvent which) {
    const double value = model_->getObjValue();
    if (model_->bestSolution() && value < reported_) {
      reported_ = value;
      caller_.found(caller_.watch, model_->bestSolution(), model_->getNumCols());
    }
    // Until CBC has a bound, it repeats the incumbent's value.
    const double bound = model_->getBestPossibleObjValue();
    const bool is_settled = which == node || which == treeStatus || which == generatedCuts;
    if (is_settled && bound < value && bound < 1e50) {
      caller_.proved(caller_.watch, bound);
    }
    // The bound is brought up to date only when a status line is due.
    model_->setPrintFrequency(10 + model_->getNodeCount() / 50);
  }

  Callbacks caller_;
  double reported_;
};

// The dual simplex, which unlike Clp's crash methods heeds events, with no signal handler.
ClpSolve quiet_dual(int entries) {
  ClpSolve options;
  options.setSolveType(ClpSolve::useDual);
  options.setPresolveType(entries < PRESOLVE_FROM ? ClpSolve::presolveOff : ClpSolve::presolveOn);
  const int interrupt_handling = 2, off = 1;
  options.setSpecialOption(interrupt_handling, off);
  return options;
}

int solve_lp(const Lp &lp, const Callbacks &caller, double *values, double *duals) {
  ClpSimplex simplex;
  simplex.setLogLevel(0);
  simplex.loadProblem(lp.columns, lp.rows, lp.starts, lp.indices, lp.entries, lp.lower, lp.upper,
                      lp.costs, lp.row_lower, lp.row_upper);
  simplex.setPrimalTolerance(LP_TOLERANCE);
  const LpHandler handler(caller);
  simplex.passInEventHandler(&handler);
  const int entries = lp.starts[lp.columns];
  if (entries < PRESOLVE_FROM) {
    simplex.dual();
  } else {
    ClpSolve options = quiet_dual(entries);
    simplex.initialSolve(options);
  }
  // A second opinion on anything but an optimum that also holds without Clp's own scaling.
  if ((simplex.status() != 0 || simplex.secondaryStatus() != 0) &&
      !caller.must_abort(caller.watch)) {
    simplex.scaling(0);
    simplex.primal();
  }
  CoinCopyN(simplex.primalColumnSolution(), lp.columns, values);
  CoinCopyN(simplex.dualRowSolution(), lp.rows, duals);
  return simplex.status();
}

} // namespace

// Makes the next solve of `cbc`, whose problem is loaded, silent and obedient to `caller`.
extern "C" void rtst_cbc_attach(Cbc_Model *cbc, const Callbacks *caller) {
  cbc->cbcData->noPrinting_ = true;
  cbc->cbcData->useSignalHandler_ = false;
  const SearchHandler search(*caller);
  cbc->model_->passInEventHandler(&search);
  const LpHandler lp(*caller);
  cbc->solver_->getModelPtr()->passInEventHandler(&lp);
  cbc->solver_->getModelPtr()->setLogLevel(0);
  cbc->solver_->setSolveOptions(quiet_dual(cbc->solver_->getNumElements()));
}

// Minimizes `lp` and returns Clp's status, or -1 if it threw.
extern "C" int rtst_clp_solve(const Lp *lp, const Callbacks *caller, double *values, double *duals) {
  try {
    return solve_lp(*lp, *caller, values, duals);
  } catch (...) {
    return -1;
  }
}
