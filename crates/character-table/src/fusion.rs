//! Fusions that a table stores.

use crate::error::check_map;
use crate::{CharacterTable, Error};

/// A map from the classes of a table to those of the table with a given identifier: the fusion of a
/// subgroup, or onto a factor group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredFusion {
    target: String,
    pub(crate) map: Vec<usize>,
    text: Option<String>,
    specification: Option<String>,
}

impl StoredFusion {
    /// The fusion `map` into the table with the identifier `target`.
    pub fn new(target: impl Into<String>, map: Vec<usize>) -> Self {
        Self { target: target.into(), map, text: None, specification: None }
    }

    /// Adds a remark, such as how the map was determined.
    #[must_use]
    pub fn with_text(self, text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..self }
    }

    /// Adds a label that tells this fusion from others into the same table.
    #[must_use]
    pub fn with_specification(self, specification: impl Into<String>) -> Self {
        Self { specification: Some(specification.into()), ..self }
    }

    /// The identifier of the table that the map leads to.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// The image of each class.
    pub fn map(&self) -> &[usize] {
        &self.map
    }

    /// The remark, if there is one.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The label, if there is one.
    pub fn specification(&self) -> Option<&str> {
        self.specification.as_deref()
    }
}

impl CharacterTable {
    /// The fusions from this table that are stored on it.
    #[doc(alias = "ComputedClassFusions")]
    pub fn stored_fusions(&self) -> &[StoredFusion] {
        &self.fusions
    }

    /// The identifiers of the tables that are known to store a fusion into this one.
    #[doc(alias = "NamesOfFusionSources")]
    pub fn fusion_sources(&self) -> &[String] {
        &self.fusion_sources
    }

    /// The first stored fusion into `target`, with this specification if one is given. Between Brauer
    /// tables, a fusion stored on their ordinary tables counts too. It never searches.
    #[doc(alias = "GetFusionMap")]
    pub fn stored_fusion(&self, target: &Self, specification: Option<&str>) -> Option<Vec<usize>> {
        let fits = |fusion: &&StoredFusion| {
            fusion.target == target.identifier
                && (specification.is_none() || fusion.specification() == specification)
                && fusion.map.iter().all(|&class| class < target.class_count())
        };
        self.fusions.iter().find(fits).map(|fusion| fusion.map.clone()).or_else(|| {
            let map =
                self.ordinary.as_ref()?.stored_fusion(target.ordinary.as_ref()?, specification)?;
            self.regular_part_of_map(&map, target)
        })
    }

    /// Stores a fusion into `target`, and notes this table as a source there. Storing the same fusion
    /// again changes nothing.
    ///
    /// # Errors
    /// If the fusion names another table or leaves its classes, or if a different one into `target` is
    /// stored and no specification tells the new one from it.
    #[doc(alias = "StoreFusion")]
    pub fn store_fusion(&mut self, fusion: StoredFusion, target: &mut Self) -> Result<(), Error> {
        let name = &target.identifier;
        if fusion.target != *name {
            return Err(Error::Invalid(format!(
                "the fusion leads to {}, not to {name}",
                fusion.target
            )));
        }
        check_map("the fusion", &fusion.map, self.class_count(), target.class_count())?;
        let label = fusion.specification();
        let confusable = |old: &&StoredFusion| {
            old.target == *name && (label.is_none() || old.specification() == label)
        };
        let rivals: Vec<_> = self.fusions.iter().filter(confusable).collect();
        if rivals.is_empty() {
            self.fusions.push(fusion);
        } else if rivals.iter().all(|old| old.map != fusion.map) {
            return Err(Error::Invalid(format!(
                "another fusion to {name} is stored: give this one a specification of its own"
            )));
        }
        if !target.fusion_sources.contains(&self.identifier) {
            target.fusion_sources.push(self.identifier.clone());
        }
        Ok(())
    }
}
