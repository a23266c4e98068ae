SetPackageInfo(rec(
  PackageName := "issai",
  Subtitle := "Class fusions, Schur indices, composition factors and scheme fusions by the issai command",
  Version := "@VERSION@",
  License := "MIT OR Apache-2.0",
  Date := "20/12/2026",
  Status := "other",
  # GAP complains without these, though a package that a command installs has no address.
  PackageWWWHome := "https://",
  PackageInfoURL := "https://",
  README_URL := "https://",
  ArchiveURL := "https://",
  ArchiveFormats := "",
  AbstractHTML := "",
  PackageDoc := [],
  Dependencies := rec(GAP := ">= 4.12", NeededOtherPackages := [], SuggestedOtherPackages := []),
  AvailabilityTest := ReturnTrue,
  BannerString := "issai @VERSION@: type Issai and press Tab for its functions\n"
));
