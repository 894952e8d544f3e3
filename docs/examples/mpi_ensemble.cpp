// An ensemble of Lorenz trajectories, spread over the ranks of MPI: mpiexec -n 2 ./mpi_ensemble
#include <adomian/integrate.hpp>

#include <mpi.h>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <span>
#include <type_traits>
#include <vector>

using state = std::array<double, 3>;
using result = adomian::ode_result<state>;

std::vector<result> solve(std::span<state const> starts) {
  auto const lorenz = [](auto /*t*/, auto const& y) {
    return std::array{10 * (y[1] - y[0]), y[0] * (28 - y[2]) - y[1], y[0] * y[1] - 8.0 / 3 * y[2]};
  };
  return adomian::integrate_ensemble(lorenz, starts, 0.0, 20.0);
}

// Each rank solves one block of the members. Rank 0 returns all the results, and the others none.
std::vector<result> solve_on_ranks(std::span<state const> starts, std::size_t rank, std::size_t ranks) {
  auto const block = [&](std::size_t r) {
    std::size_t const begin = starts.size() * r / ranks;
    return starts.subspan(begin, starts.size() * (r + 1) / ranks - begin);
  };
  std::vector<result> const mine = solve(block(rank));

  static_assert(std::is_trivially_copyable_v<result>);  // so that it may travel as bytes
  MPI_Datatype one_result;
  MPI_Type_contiguous(sizeof(result), MPI_BYTE, &one_result);
  MPI_Type_commit(&one_result);
  std::vector<int> counts(ranks), offsets(ranks);
  for (std::size_t r = 0; r < ranks; ++r) {
    counts[r] = static_cast<int>(block(r).size());
    offsets[r] = static_cast<int>(block(r).data() - starts.data());
  }
  std::vector<result> all(rank == 0 ? starts.size() : 0);
  MPI_Gatherv(mine.data(), counts[rank], one_result, all.data(), counts.data(), offsets.data(), one_result, 0,
              MPI_COMM_WORLD);
  MPI_Type_free(&one_result);
  return all;
}

int main(int argc, char** argv) {
  int rank = 0, ranks = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);

  std::vector<state> starts(203);
  for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = {1 + 0.1 * static_cast<double>(i), 1, 1};
  std::vector<result> const all =
      solve_on_ranks(starts, static_cast<std::size_t>(rank), static_cast<std::size_t>(ranks));
  MPI_Finalize();
  if (rank != 0) return 0;

  // The system is chaotic: a last bit that differed in any step would have grown by the end.
  bool const same = std::ranges::equal(all, solve(starts), [](result const& a, result const& b) {
    return a.status == adomian::status::ok && b.status == a.status && a.t == b.t && a.y == b.y && a.steps == b.steps;
  });
  std::printf("%zu members on %d ranks: %s one process's\n", all.size(), ranks, same ? "equal to" : "NOT");
  return same ? 0 : 1;
}
