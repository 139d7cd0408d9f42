//! Task lists.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Outcome, Step, TaskList, Turn};
use crate::instructions::TextArg;
use crate::story::Site;

impl Turn<'_> {
    pub(super) fn make_task_list(&mut self, list: TextArg<'_>, count: i32, frame: TextArg<'_>) -> Outcome {
        let [list, frame] = [list, frame].map(|arg| Rc::from(arg.read(&self.variables.slots)));
        self.game.task_lists.insert(list, TaskList { count, finished: BTreeSet::new(), frame });
        Ok(Step::Done)
    }

    pub(super) fn finish_task(&mut self, list: TextArg<'_>, index: i32, site: Site) -> Outcome {
        let name = list.read(&self.variables.slots).into_owned();
        let Some(list) = self.game.task_lists.get_mut(&*name).filter(|list| (0..list.count).contains(&index))
        else {
            return Ok(Step::Done);
        };
        list.finished.insert(index);
        if list.finished.len() < list.count as usize {
            return Ok(Step::Done);
        }
        let frame = Rc::clone(&list.frame);
        self.game.task_lists.remove(&*name);
        Ok(Step::Finally(self.view().frame(&frame, site)?))
    }
}
