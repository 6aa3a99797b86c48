#include "methods/library/describer.hpp"

#include "formats/checksummed.hpp"
#include "grid/calculus.hpp"
#include "methods/library/vectors.hpp"

namespace billow {
namespace {

constexpr ChecksummedFormat weights_format{
    .magic = "BILLOWNN", .version = 1, .name = "file of weights"};
constexpr int plain_density_side = 7;
constexpr int plain_curl_side = 5;

int samples_in(int side, int dim) { return side * side * (dim == 3 ? side : 1); }

}  // namespace

Networks::Networks(int dimension) : dim(dimension), density(dim, 1), curl(dim, pair_count(dim)) {}

std::string Networks::encode() const {
  std::string bytes;
  append_number(bytes, std::int32_t{dim});
  append_halves(bytes, density.weights());
  append_halves(bytes, curl.weights());
  return weights_format.seal(bytes);
}

Networks Networks::decode(std::string_view bytes) {
  const std::unique_ptr<ByteStream> stream = bytes_in_memory(weights_format.open(bytes));
  Networks networks(read_count(*stream, "dimension", 2, 3));
  for (Network* network : {&networks.density, &networks.curl})
    network->set_weights(read_halves(*stream, network->weights().size()));
  stream->require_end();
  return networks;
}

int Describer::density_length() const {
  return networks_ ? networks_->density.outputs() : samples_in(plain_density_side, dim_);
}

int Describer::length() const {
  return density_length() + (networks_ ? networks_->curl.outputs()
                                       : pair_count(dim_) * samples_in(plain_curl_side, dim_));
}

Descriptor Describer::describe(const FlowSignals& signals, const Cage& cage) const {
  PatchSamples halves;
  if (networks_) {
    PatchSamples samples = signals.sample(cage, Network::side);
    halves = {networks_->density.run(std::move(samples.density)).descriptor,
              networks_->curl.run(std::move(samples.curl)).descriptor};
  } else {
    constexpr int density_subsamples = 3;
    constexpr int curl_subsamples = 4;
    halves = {signals.sample(cage, plain_density_side, density_subsamples).density,
              signals.sample(cage, plain_curl_side, curl_subsamples).curl};
    as_vector(halves.density).normalize();
    as_vector(halves.curl).normalize();
  }
  halves.density.insert(halves.density.end(), halves.curl.begin(), halves.curl.end());
  return std::move(halves.density);
}

Descriptor Describer::weighted(Descriptor descriptor, float motion_weight) const {
  as_vector(descriptor).tail(length() - density_length()) *= motion_weight;
  as_vector(descriptor) /= std::hypot(1.0F, motion_weight);
  return descriptor;
}

}  // namespace billow
