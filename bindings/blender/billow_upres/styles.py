"""The shipped styles, with the values that their presets have."""

STYLES = (("billowy", "Billowy", "Round, rolling billows"),
          ("wispy", "Wispy", "Thin smoke that frays into veils"),
          ("rough", "Rough", "Small, violent turbulence"),
          ("silky", "Silky", "Smooth sheets and fine threads, as of incense"),
          ("fog", "Fog", "Wide, slow rolls with soft edges"),
          ("pyroclastic", "Pyroclastic", "Dense cauliflower with deep folds, as of a blast"))
STYLE_FREEDOM = {"billowy": 1.1, "wispy": 1.3, "rough": 0.8, "silky": 2.0, "fog": 1.5,
                 "pyroclastic": 1.7}
STYLE_STRENGTH = {"billowy": 1.7, "wispy": 1.3, "rough": 1.5, "silky": 0.45, "fog": 1.3,
                  "pyroclastic": 2.0}
