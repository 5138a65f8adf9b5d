#include "tawara/parallel/runtime.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <random>

#include <mpi.h>
#include <unistd.h>

#include "tawara/support/kokkos.hpp"

namespace tawara {

bool is_under_launcher() {
  constexpr std::array signs{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK", "PALS_RANKID"};
  return std::any_of(signs.begin(), signs.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

void give_mpi_its_own_folder() {
  std::error_code missing;
  const std::filesystem::path temporary = std::filesystem::temp_directory_path(missing);
  if (missing || std::getenv("OMPI_MCA_orte_tmpdir_base") != nullptr) return;
  const std::string name =
      "tawara-mpi-" + std::to_string(getpid()) + "-" + std::to_string(std::random_device()());
  setenv("OMPI_MCA_orte_top_session_dir", (temporary / name).c_str(), 0);
}

Runtime::Runtime() {
  if (!is_under_launcher()) {
    // A lone process needs no daemon and no network, which take Open MPI a third of a second to set up.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self,vader", 0);
    give_mpi_its_own_folder();
  }
  // Bound threads of runs side by side would share the first cores. Saying so also quiets Kokkos's advice.
  setenv("OMP_PROC_BIND", "false", 0);
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &level);
  Kokkos::initialize();
}

Runtime::~Runtime() {
  Kokkos::finalize();
  MPI_Finalize();
}

}  // namespace tawara
