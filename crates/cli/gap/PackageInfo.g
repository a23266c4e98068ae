SetPackageInfo(rec(
  PackageName := "issai",
  Subtitle := "Class fusions, Schur indices, composition factors and scheme fusions by the issai command",
  Version := "@VERSION@",
  License := "MIT OR Apache-2.0",
  PackageDoc := [],
  Dependencies := rec(GAP := ">= 4.12", NeededOtherPackages := [], SuggestedOtherPackages := []),
  AvailabilityTest := ReturnTrue,
  BannerString := "issai @VERSION@: type Issai and press Tab for its functions\n"
));
