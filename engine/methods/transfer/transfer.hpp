#pragma once

#include "methods/patches/detail_synthesis.hpp"

namespace billow {

/// Example-based turbulence style transfer (Sato, Dobashi, Kim and Nishita 2018).
class Transfer final : public FineSmokeMethod {
 public:
  Transfer(const Grid& coarse, int factor, const Scene& scene, const Grid& source,
           const TransferOptions& options);

  std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) override {
    return synthesis_.analyse_source(source, cached);
  }
  void advance(const MethodInput& input) override;
  const FaceField* detail() const override { return &synthesis_.detail(); }
  FaceField draft_detail(const MethodInput& input) override {
    return synthesis_.copied_patches(input);
  }
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  const DetailSynthesis& synthesis() const { return synthesis_; }

 private:
  DetailSynthesis synthesis_;
};

}  // namespace billow
