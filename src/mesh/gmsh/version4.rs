//! Entities, nodes and elements in version 4.1, where the geometry's entities carry the physical groups.

use super::{Cursor, GeometryEntity, GmshFile, GmshResult, MAX_NODES, too_large};

const MAX_GROUPS_PER_ENTITY: u64 = 256;

/// From an entity's dimension and number to its index.
pub type EntityNumbers = rustc_hash::FxHashMap<(i64, i64), u32>;

pub fn entities(
    file: &mut GmshFile,
    cursor: &mut Cursor,
    numbers: &mut EntityNumbers,
    partitioned: bool,
) -> GmshResult<()> {
    if partitioned {
        file.partition_count = Some(cursor.size()?);
        let ghosts = cursor.size()?;
        cursor.skip_integers(ghosts.saturating_mul(2))?;
    }
    let counts = [cursor.size()?, cursor.size()?, cursor.size()?, cursor.size()?];
    for (dimension, count) in (0..).zip(counts) {
        for _ in 0..count {
            let number = cursor.integer()?;
            let mut parent = (dimension, number);
            let mut partition = 0;
            if partitioned {
                parent = (cursor.integer()?, cursor.integer()?);
                for _ in 0..cursor.size()? {
                    partition = cursor.integer()?;
                }
            }
            cursor.skip_reals(if dimension == 0 { 3 } else { 6 })?;
            let group_count = cursor.size()?;
            if group_count > MAX_GROUPS_PER_ENTITY {
                return Err(
                    cursor.damaged(&format!("an entity is in more than {MAX_GROUPS_PER_ENTITY} groups"))
                );
            }
            // A negative number only reverses the orientation.
            let groups =
                (0..group_count).map(|_| cursor.integer().map(i64::abs)).collect::<GmshResult<_>>()?;
            if dimension > 0 {
                skip_list(cursor)?;
            }
            numbers.insert((dimension, number), file.entities.len() as u32);
            // The seam between two partitions lists the groups of the entity that it runs through.
            let is_seam = parent.0 != dimension;
            file.entities.push(if is_seam {
                GeometryEntity::default()
            } else {
                GeometryEntity { number: parent.1, groups, partition }
            });
        }
    }
    Ok(())
}

pub fn nodes(file: &mut GmshFile, cursor: &mut Cursor) -> GmshResult<()> {
    for _ in 0..block_count(cursor)? {
        let (dimension, _entity, parametric) = (cursor.integer()?, cursor.integer()?, cursor.integer()?);
        let count = cursor.size()?;
        if count > MAX_NODES as u64 {
            return Err(too_large());
        }
        for number in (0..count).map(|_| cursor.size()).collect::<GmshResult<Vec<_>>>()? {
            file.add_node(cursor, number)?;
            cursor.skip_reals(if parametric == 0 { 0 } else { dimension })?;
        }
    }
    Ok(())
}

pub fn elements(file: &mut GmshFile, cursor: &mut Cursor, numbers: &EntityNumbers) -> GmshResult<()> {
    for _ in 0..block_count(cursor)? {
        let (dimension, number, kind) = (cursor.integer()?, cursor.integer()?, cursor.integer()?);
        let entity = numbers.get(&(dimension, number)).copied().unwrap_or_else(|| {
            file.entities.push(GeometryEntity { number, ..GeometryEntity::default() });
            file.entities.len() as u32 - 1
        });
        for _ in 0..cursor.size()? {
            let _number = cursor.size()?;
            file.add_element(cursor, kind, entity)?;
        }
    }
    Ok(())
}

/// The first of a section's four counts; the blocks repeat what the others say.
fn block_count(cursor: &mut Cursor) -> GmshResult<u64> {
    Ok([cursor.size()?, cursor.size()?, cursor.size()?, cursor.size()?][0])
}

fn skip_list(cursor: &mut Cursor) -> GmshResult<()> {
    let count = cursor.size()?;
    cursor.skip_integers(count)
}
